# LWONTO_TOKEN=... docker compose -f deploy/compose.yaml up --build
name: lwonto
services:
  lwonto:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    # With a name, the server refuses a request for any other host but localhost.
    command: ["serve", "--host", "0.0.0.0", "--port", "7878", "--server-name", "${LWONTO_NAME:-lwonto}"]
    environment:
      LWONTO_TOKEN: ${LWONTO_TOKEN:-}
    ports:
      - "127.0.0.1:7878:7878"
    volumes:
      - data:/data
    tmpfs:
      - /tmp
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    init: true
    mem_limit: 4g
    stop_grace_period: 60s
    restart: unless-stopped
volumes:
  data:
