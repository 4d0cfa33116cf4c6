# Three NATS nodes, workers and the page. docs/deployment.md has the commands.
name: slotplan

x-nats-environment: &nats-environment
  CLIENT_LISTEN: '"0.0.0.0:4222"'
  ROUTE_LISTEN: '"0.0.0.0:6222"'
  MONITOR_LISTEN: '"0.0.0.0:8222"'
  STORE_DIR: '"/data"'
  ROUTES: >-
    ["nats://route:${ROUTE_PASSWORD}@nats-1:6222",
    "nats://route:${ROUTE_PASSWORD}@nats-2:6222",
    "nats://route:${ROUTE_PASSWORD}@nats-3:6222"]
  # NATS parses a variable as configuration, so without the inner quotes a password such as 12ab would be a number.
  ROUTE_PASSWORD: '"${ROUTE_PASSWORD:?run deploy/passwords > deploy/.env}"'
  WORKER_PASSWORD: '"${WORKER_PASSWORD:?run deploy/passwords > deploy/.env}"'
  OPERATOR_PASSWORD: '"${OPERATOR_PASSWORD:?run deploy/passwords > deploy/.env}"'
  BOOKING_PASSWORD: '"${BOOKING_PASSWORD:?run deploy/passwords > deploy/.env}"'
  VIEWER_PASSWORD: '"${VIEWER_PASSWORD:?run deploy/passwords > deploy/.env}"'
  SYSTEM_PASSWORD: '"${SYSTEM_PASSWORD:?run deploy/passwords > deploy/.env}"'

x-nats: &nats
  image: nats:2.15.3-alpine
  command: [--config, /etc/nats/node.conf]
  restart: unless-stopped
  healthcheck:
    test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8222/healthz"]
    interval: 5s
    start_period: 1m

x-slotplan: &slotplan
  image: slotplan
  pull_policy: never
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  depends_on:
    streams: {condition: service_completed_successfully}

x-servers: &servers nats://nats-1:4222,nats://nats-2:4222,nats://nats-3:4222

services:
  nats-1:
    <<: *nats
    environment: {<<: *nats-environment, NODE_NAME: nats-1}
    volumes: ["./nats:/etc/nats:ro", "nats-1:/data"]
    ports: ["127.0.0.1:4222:4222"]
  nats-2:
    <<: *nats
    environment: {<<: *nats-environment, NODE_NAME: nats-2}
    volumes: ["./nats:/etc/nats:ro", "nats-2:/data"]
    ports: ["127.0.0.1:4223:4222"]
  nats-3:
    <<: *nats
    environment: {<<: *nats-environment, NODE_NAME: nats-3}
    volumes: ["./nats:/etc/nats:ro", "nats-3:/data"]
    ports: ["127.0.0.1:4224:4222"]

  # Creates the streams and the consumer, which a worker may not do, and ends.
  streams:
    <<: *slotplan
    build: {context: .., dockerfile: deploy/Dockerfile}
    pull_policy: build
    command: [streams, --replicas=3]
    environment:
      SLOTPLAN_NATS: *servers
      SLOTPLAN_USER: operator
      SLOTPLAN_PASSWORD: ${OPERATOR_PASSWORD}
    restart: on-failure
    depends_on:
      nats-1: {condition: service_healthy}
      nats-2: {condition: service_healthy}
      nats-3: {condition: service_healthy}

  worker:
    <<: *slotplan
    command: [worker, "--http=:8080"]
    environment:
      SLOTPLAN_NATS: *servers
      SLOTPLAN_USER: worker
      SLOTPLAN_PASSWORD: ${WORKER_PASSWORD}
    stop_grace_period: 30s
    deploy: {replicas: 2}

  web:
    <<: *slotplan
    command: [web, "--http=:8080", --allow-anonymous]
    environment:
      SLOTPLAN_NATS: *servers
      SLOTPLAN_USER: viewer
      SLOTPLAN_PASSWORD: ${VIEWER_PASSWORD}
    ports: ["127.0.0.1:8080:8080"]

  prometheus:
    profiles: [monitoring]
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    volumes:
      - ./monitoring/prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ./monitoring/alerts.yaml:/etc/prometheus/alerts.yaml:ro
      - prometheus:/prometheus
    ports: ["127.0.0.1:9090:9090"]

  grafana:
    profiles: [monitoring]
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
    volumes:
      - ./monitoring/grafana-datasource.yaml:/etc/grafana/provisioning/datasources/slotplan.yaml:ro
      - ./monitoring/grafana-provider.yaml:/etc/grafana/provisioning/dashboards/slotplan.yaml:ro
      - ./monitoring/dashboard.json:/etc/grafana/dashboards/slotplan.json:ro
    ports: ["127.0.0.1:3000:3000"]

volumes:
  nats-1:
  nats-2:
  nats-3:
  prometheus:
