# Run deploy/make-env.sh once, then `docker compose up --build`. docs/deployment.md has the rest.

x-connections: &connections
  BGPLS_NATS: nats://bgpls:${NATS_PASSWORD:?run deploy/make-env.sh first}@nats:4222
  BGPLS_REDIS: redis://:${REDIS_PASSWORD:?run deploy/make-env.sh first}@redis:6379

x-confined: &confined
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: [no-new-privileges]

x-service: &service
  <<: *confined
  # No service names an image, as Compose fails when several build under one name. They share every layer.
  build:
    context: .
    dockerfile: deploy/Dockerfile
    args:
      NODE_IMAGE: ${BGPLS_NODE_IMAGE:-node:24-slim}
  environment: *connections
  depends_on:
    nats: { condition: service_healthy }
    redis: { condition: service_healthy }
  healthcheck:
    # No spaces in the script, as Podman 4 splits the command at them.
    test: [CMD, node, -e, "fetch('http://127.0.0.1:9464/readyz').then((answer)=>process.exit(answer.ok?0:1))"]
    interval: 10s
    timeout: 5s
    start_period: 30s

services:
  nats:
    <<: *confined
    image: ${BGPLS_NATS_IMAGE:-nats:2.10-alpine}
    command: [nats-server, --config, /etc/bgpls/nats.conf]
    environment:
      NATS_PASSWORD: ${NATS_PASSWORD:?run deploy/make-env.sh first}
      NATS_SUBSCRIBER_PASSWORD: ${NATS_SUBSCRIBER_PASSWORD:?run deploy/make-env.sh first}
    volumes:
      - ./deploy/nats:/etc/bgpls:ro
      - nats:/data
    healthcheck:
      test: wget -q -O /dev/null http://127.0.0.1:8222/healthz
      interval: 5s
      start_period: 60s

  redis:
    <<: *confined
    image: ${BGPLS_REDIS_IMAGE:-redis:7-alpine}
    user: redis
    # The configuration comes on standard input, which keeps the password out of the process's arguments.
    command:
      - sh
      - -c
      - |
        exec redis-server - <<END
        dir /data
        appendonly yes
        save ""
        requirepass $$REDISCLI_AUTH
        END
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?run deploy/make-env.sh first}
    volumes:
      - redis:/data
    healthcheck:
      test: redis-cli ping | grep -q PONG
      interval: 5s
      start_period: 60s

  session:
    <<: *service
    command: [session]
    ports:
      - ${BGPLS_BGP_BIND:-0.0.0.0}:${BGPLS_BGP_PORT-1790}:1790

  rib:
    <<: *service
    command: [rib]

  gateway:
    <<: *service
    command: [gateway, --http-bind, 0.0.0.0]
    environment:
      <<: *connections
      BGPLS_PASSWORD: ${BGPLS_PASSWORD:?run deploy/make-env.sh first}
    ports:
      - ${BGPLS_HTTP_BIND:-127.0.0.1}:${BGPLS_HTTP_PORT-8181}:8181

  history:
    <<: *service
    command: [history]
    environment:
      <<: *connections
      BGPLS_WEBHOOK: ${BGPLS_WEBHOOK:-}
      BGPLS_WEBHOOK_KEY: ${BGPLS_WEBHOOK_KEY:-}

  demo:
    <<: *service
    profiles: [demo]
    command: [demo, --bgp-host, session]
    depends_on:
      session: { condition: service_healthy }
      history: { condition: service_healthy }

  alto:
    <<: *service
    profiles: [alto]
    command: [alto, --alto-bind, 0.0.0.0, --alto-port, "8182"]
    environment:
      BGPLS_NATS: nats://subscriber:${NATS_SUBSCRIBER_PASSWORD:?run deploy/make-env.sh first}@nats:4222
      BGPLS_PASSWORD: ${BGPLS_PASSWORD:?run deploy/make-env.sh first}
    ports:
      - ${BGPLS_HTTP_BIND:-127.0.0.1}:${BGPLS_ALTO_PORT-8182}:8182

  pce:
    <<: *service
    profiles: [pce]
    command: [pce, --pcep-port, "4189"]
    environment:
      <<: *connections
      BGPLS_PCC: ${BGPLS_PCC:-}
      BGPLS_PCEP_PASSWORD: ${BGPLS_PCEP_PASSWORD:-}
      BGPLS_SPEAKER: ${BGPLS_SPEAKER:-}
    ports:
      - ${BGPLS_PCEP_PORT-4189}:4189

volumes:
  nats:
  redis:
