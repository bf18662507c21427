# Adds nginx with TLS. LWONTO_TLS is a folder with fullchain.pem and privkey.pem.
# LWONTO_NAME=onto.example.org LWONTO_TLS=/etc/lwonto/tls LWONTO_TOKEN=... \
#   docker compose -f deploy/compose.yaml -f deploy/compose.tls.yaml up --build
services:
  lwonto:
    ports:
      - "80:80"
      - "443:443"
  proxy:
    image: nginx:stable-alpine
    # One network for both, so that the same nginx.conf serves here and on a host.
    network_mode: service:lwonto
    depends_on:
      lwonto:
        condition: service_healthy
    volumes:
      - ./nginx.conf:/etc/nginx/conf.d/default.conf:ro
      - ${LWONTO_TLS:?name the folder of the certificate}:/etc/lwonto/tls:ro
    restart: unless-stopped
