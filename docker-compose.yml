# docker compose up --build --wait --scale worker=3
# The API is then at http://127.0.0.1:8000/docs, and Flower at http://127.0.0.1:5555.
name: loadplan

x-settings: &settings
  LOADPLAN_DATABASE_URL: postgresql://loadplan:${POSTGRES_PASSWORD:-loadplan}@postgres/loadplan
  LOADPLAN_BROKER_URL: redis://redis:6379/0
  LOADPLAN_LEASE_SECONDS: ${LOADPLAN_LEASE_SECONDS:-}
  LOADPLAN_PARALLELISM: ${LOADPLAN_PARALLELISM:-}

x-loadplan: &loadplan
  build: .
  init: true
  restart: unless-stopped
  environment: *settings
  volumes:
    - kernels:/var/cache/loadplan
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

x-health: &health
  interval: 15s
  timeout: 10s
  retries: 4
  # Long enough to compile the kernels on another CPU model than the image was built on.
  start_period: 3m

services:
  postgres:
    image: postgres:16
    restart: unless-stopped
    environment:
      POSTGRES_USER: loadplan
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-loadplan}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      <<: *health
      # Over TCP, since the server that sets up a new volume answers on the socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, loadplan]
      interval: 3s

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes"]
    volumes:
      - redis:/data
    healthcheck:
      <<: *health
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 3s

  migrate:
    <<: *loadplan
    command: [migrate]
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy

  api:
    <<: *loadplan
    command: [api, --host, 0.0.0.0, --port, "8000"]
    ports:
      - 127.0.0.1:${API_PORT:-8000}:8000
    healthcheck:
      <<: *health
      test: [CMD, python, -c, "import httpx; httpx.get('http://127.0.0.1:8000/readyz', trust_env=False).raise_for_status()"]

  worker:
    <<: *loadplan
    command: [worker, --concurrency, "${WORKER_CONCURRENCY:-2}"]
    # A stopping worker finishes its tasks. One that is cut short is run again when its lease ends.
    stop_grace_period: 1m
    healthcheck:
      <<: *health
      # Every worker answers a ping, so look for this one's host name.
      test: [CMD-SHELL, 'celery --broker "$$LOADPLAN_BROKER_URL" inspect ping --timeout 2 | grep -F "@$$(hostname): OK"']
      interval: 30s

  flower:
    <<: *loadplan
    command: [flower, --host, 0.0.0.0, --port, "5555"]
    environment:
      <<: *settings
      # The port is published on loopback only. Before widening it, use FLOWER_BASIC_AUTH instead.
      FLOWER_UNAUTHENTICATED_API: "true"
    ports:
      - 127.0.0.1:${FLOWER_PORT:-5555}:5555
    healthcheck:
      <<: *health
      test: [CMD, python, -c, "import httpx; httpx.get('http://127.0.0.1:5555/healthcheck', trust_env=False).raise_for_status()"]

volumes:
  kernels:
  postgres:
  redis:
