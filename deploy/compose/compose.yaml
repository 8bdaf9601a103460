# Two gateways and the admin plane, with their stores and monitoring. Run ./make-env.sh first.
name: tollgate

x-tollgate: &tollgate
  build: ../..
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # Longer than server.drainTimeout and the last write of usage together.
  stop_grace_period: 45s
  # The folder and not the file, so that an editor's rename is seen and reloads the config.
  volumes: ["./config:/etc/tollgate:ro"]
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }

x-environment: &environment
  TOLLGATE_CONFIG: /etc/tollgate/tollgate.yaml
  DATABASE_URL: postgres://tollgate:${POSTGRES_PASSWORD:?run make-env.sh}@postgres:5432/tollgate
  REDIS_URL: redis://:${REDIS_PASSWORD:?run make-env.sh}@redis:6379
  TOLLGATE_SECRET: ${TOLLGATE_SECRET:?run make-env.sh}

services:
  gateway-1:
    <<: *tollgate
    command: [gateway]
    environment: *environment
    networks: [stores, monitoring, upstreams]
    ports: ["8080:8080"]

  gateway-2:
    <<: *tollgate
    command: [gateway]
    environment: *environment
    networks: [stores, monitoring, upstreams]
    ports: ["8090:8080"]

  admin:
    <<: *tollgate
    command: [admin]
    environment:
      <<: *environment
      TOLLGATE_ADMIN_TOKEN: ${TOLLGATE_ADMIN_TOKEN:?run make-env.sh}
    networks: [stores, monitoring]
    ports: ["127.0.0.1:8081:8081"]

  # Stands in for your API: it answers with the caller that the gateway names.
  example:
    image: node:24-slim
    restart: unless-stopped
    init: true
    user: node
    command: [node, /srv/example.mjs, "0.0.0.0:3000"]
    volumes: ["./example.mjs:/srv/example.mjs:ro"]
    networks: [upstreams]

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: tollgate
      POSTGRES_DB: tollgate
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run make-env.sh}
    volumes: ["postgres:/var/lib/postgresql/data"]
    networks: [stores]
    healthcheck:
      # Over TCP: the server that sets up a new database listens only on its socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, tollgate]
      interval: 2s
      retries: 30

  redis:
    image: redis:7
    restart: unless-stopped
    # No persistence: quotas, credits and usage are kept in Postgres.
    command:
      - redis-server
      - --requirepass
      - ${REDIS_PASSWORD:?run make-env.sh}
      - --save
      - ""
      - --maxmemory-policy
      - noeviction
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?run make-env.sh}
    networks: [stores]
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 2s
      retries: 30

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    command:
      - --config.file=/etc/prometheus/prometheus.yaml
      - --storage.tsdb.path=/prometheus
      - --web.listen-address=0.0.0.0:9090
    volumes: ["../prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    networks: [monitoring]
    ports: ["127.0.0.1:9090:9090"]

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?run make-env.sh}
    volumes:
      - ../grafana/datasource.yaml:/etc/grafana/provisioning/datasources/tollgate.yaml:ro
      - ../grafana/provider.yaml:/etc/grafana/provisioning/dashboards/tollgate.yaml:ro
      - ../grafana/dashboard.json:/etc/grafana/dashboards/tollgate.json:ro
      - grafana:/var/lib/grafana
    networks: [monitoring]
    ports: ["127.0.0.1:3000:3000"]

networks:
  stores: { internal: true }
  monitoring: {}
  upstreams: {}

volumes:
  postgres: {}
  prometheus: {}
  grafana: {}
