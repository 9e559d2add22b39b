# Push the image of infra/Dockerfile and name it below. A client must reach the pods' addresses, so run it in one:
#   kubectl cp campaign.yaml POD:/tmp/ && kubectl exec POD -- dse run /tmp/campaign.yaml --out /results/a --cluster redis://dse-redis --detach
apiVersion: v1
kind: PersistentVolumeClaim
metadata: {name: dse-results}
spec:
  accessModes: [ReadWriteMany]
  resources: {requests: {storage: 50Gi}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: dse-silo}
spec:
  replicas: 4
  # Two versions cannot share a cluster.
  strategy: {type: Recreate}
  selector: {matchLabels: {app: dse-silo}}
  template:
    metadata:
      labels: {app: dse-silo}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "9464"}
    spec:
      terminationGracePeriodSeconds: 40
      securityContext: {runAsNonRoot: true, runAsUser: 1654, fsGroup: 1654}
      containers:
        - name: silo
          image: dse:0.1.0
          args: [silo, --address, $(POD_IP), --port, "11111", --gateway-port, "30000", --http-port, "9464", --root, /results, --workers, "4"]
          env:
            - {name: POD_IP, valueFrom: {fieldRef: {fieldPath: status.podIP}}}
            - {name: DSE_CLUSTER, value: "redis://dse-redis"}
            - {name: DSE_REDIS_PASSWORD, valueFrom: {secretKeyRef: {name: dse-redis, key: password}}}
            - {name: DSE_TLS_CERT, value: /keys/tls.crt}
            - {name: DSE_TLS_KEY, value: /keys/tls.key}
            - {name: DSE_TLS_CA, value: /keys/ca.crt}
          # No CPU limit: throttling would delay the answers to membership probes.
          resources: {requests: {cpu: "4", memory: 2Gi}}
          livenessProbe: {httpGet: {path: /healthz, port: 9464}, initialDelaySeconds: 10, timeoutSeconds: 5}
          readinessProbe: {httpGet: {path: /readyz, port: 9464}, timeoutSeconds: 5}
          securityContext: {allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: results, mountPath: /results}
            - {name: keys, mountPath: /keys, readOnly: true}
      volumes:
        - {name: results, persistentVolumeClaim: {claimName: dse-results}}
        - {name: keys, secret: {secretName: dse-tls}}
