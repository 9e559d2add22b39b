# Before applying this folder, make the two secrets:
#   kubectl create secret generic dse-redis --from-literal=password="$(openssl rand -hex 24)"
#   infra/make-certificates.sh keys && kubectl create secret generic dse-tls --from-file=keys/ca.crt --from-file=keys/tls.crt --from-file=keys/tls.key
apiVersion: v1
kind: Service
metadata: {name: dse-redis}
spec:
  selector: {app: dse-redis}
  ports: [{port: 6379}]
---
apiVersion: apps/v1
kind: StatefulSet
metadata: {name: dse-redis}
spec:
  serviceName: dse-redis
  selector: {matchLabels: {app: dse-redis}}
  template:
    metadata: {labels: {app: dse-redis}}
    spec:
      containers:
        - name: redis
          image: redis:7
          command: [sh, -c, 'echo "requirepass $PASSWORD" >/tmp/redis.conf && exec redis-server /tmp/redis.conf --dir /data --appendonly yes']
          env:
            - {name: PASSWORD, valueFrom: {secretKeyRef: {name: dse-redis, key: password}}}
          readinessProbe: {tcpSocket: {port: 6379}}
          volumeMounts: [{name: data, mountPath: /data}]
  volumeClaimTemplates:
    - metadata: {name: data}
      spec: {accessModes: [ReadWriteOnce], resources: {requests: {storage: 1Gi}}}
