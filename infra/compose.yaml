# A cluster with monitoring on one Docker host. From this folder:
#   export DSE_REDIS_PASSWORD=$(openssl rand -hex 24)
#   docker compose up --detach --build --scale silo=3
#   docker compose run --rm client run /experiments/driving-camera.yaml --out /results/driving --cluster redis://redis:6379
#   docker compose cp silo:/results/driving .
# The dashboard is at http://127.0.0.1:3000. Silos run without TLS, on a network that only these containers are in.
x-dse: &dse
  image: dse
  environment:
    DSE_CLUSTER: redis://redis:6379
    DSE_REDIS_PASSWORD: ${DSE_REDIS_PASSWORD:?set a password for Redis}
  networks: [cluster]

services:
  redis:
    image: redis:7
    environment:
      DSE_REDIS_PASSWORD: ${DSE_REDIS_PASSWORD:?set a password for Redis}
    command: [sh, -c, 'echo "requirepass $$DSE_REDIS_PASSWORD" >/tmp/redis.conf && exec redis-server /tmp/redis.conf --appendonly yes']
    volumes: ["redis:/data"]
    networks: [cluster]
    restart: unless-stopped

  silo:
    <<: *dse
    build: {context: .., dockerfile: infra/Dockerfile}
    entrypoint: [sh, -c, 'exec dse silo --address "$$(hostname)" --insecure --root /results --http-port 9464']
    volumes: ["results:/results"]
    depends_on: [redis]
    stop_grace_period: 40s
    restart: unless-stopped

  client:
    <<: *dse
    profiles: [client]
    volumes: ["results:/results", "../experiments:/experiments:ro"]

  prometheus:
    image: prom/prometheus:v2.53.0
    volumes: ["./monitoring/prometheus.yml:/etc/prometheus/prometheus.yml:ro"]
    networks: [cluster, monitoring]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:11.1.0
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/dse/dashboard.json
    volumes:
      - ./monitoring/datasource.yml:/etc/grafana/provisioning/datasources/dse.yml:ro
      - ./monitoring/dashboard.json:/etc/dse/dashboard.json:ro
    ports: ["127.0.0.1:3000:3000"]
    networks: [monitoring]
    restart: unless-stopped

networks:
  cluster: {internal: true}
  monitoring: {}

volumes:
  redis: {}
  results: {}
