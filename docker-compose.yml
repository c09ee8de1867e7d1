# make secrets && docker compose up --build --wait --scale worker=3
# The API is then at http://127.0.0.1:8000/docs, and Flower at http://127.0.0.1:5555.
name: loadplan

x-settings: &settings
  LOADPLAN_DATABASE_URL: postgresql://loadplan:${POSTGRES_PASSWORD:?run make secrets}@postgres/loadplan
  LOADPLAN_BROKER_URL: redis://:${REDIS_PASSWORD:?run make secrets}@redis:6379/0
  LOADPLAN_LEASE_SECONDS: ${LOADPLAN_LEASE_SECONDS:-}
  LOADPLAN_PARALLELISM: ${LOADPLAN_PARALLELISM:-}
  LOADPLAN_MAX_TASK_SECONDS: ${LOADPLAN_MAX_TASK_SECONDS:-}
  LOADPLAN_HIGH_PRIORITY_OWNERS: ${LOADPLAN_HIGH_PRIORITY_OWNERS:-}
  LOADPLAN_MAX_WAITING_JOBS: ${LOADPLAN_MAX_WAITING_JOBS:-}
  LOADPLAN_RETENTION_DAYS: ${LOADPLAN_RETENTION_DAYS:-}
  LOADPLAN_WEBHOOKS: ${LOADPLAN_WEBHOOKS:-}

# Docker keeps a container's whole log unless told otherwise.
x-logging: &logging
  driver: json-file
  options:
    max-size: 20m
    max-file: "5"

x-loadplan: &loadplan
  build: .
  init: true
  restart: unless-stopped
  environment: *settings
  logging: *logging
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
    logging: *logging
    environment:
      POSTGRES_USER: loadplan
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run make secrets}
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
    logging: *logging
    command: [redis-server, --appendonly, "yes", --requirepass, "${REDIS_PASSWORD:?run make secrets}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?run make secrets}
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
    environment:
      <<: *settings
      LOADPLAN_API_KEYS: ${LOADPLAN_API_KEYS:?run make secrets}
      LOADPLAN_WEBHOOK_SECRET: ${LOADPLAN_WEBHOOK_SECRET:-}
      FORWARDED_ALLOW_IPS: ${FORWARDED_ALLOW_IPS:-127.0.0.1}
      LOADPLAN_FLOWER_URL: http://127.0.0.1:${FLOWER_PORT:-5555}
    ports:
      - ${API_ADDRESS:-127.0.0.1}:${API_PORT:-8000}:8000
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
      test: [CMD-SHELL, 'CELERY_BROKER_URL="$$LOADPLAN_BROKER_URL" celery inspect ping --timeout 2 | grep -F "@$$(hostname): OK"']
      interval: 30s

  flower:
    <<: *loadplan
    command: [flower, --host, 0.0.0.0, --port, "5555"]
    environment:
      <<: *settings
      LOADPLAN_FLOWER_PASSWORD: ${LOADPLAN_FLOWER_PASSWORD:?run make secrets}
    ports:
      - 127.0.0.1:${FLOWER_PORT:-5555}:5555
    healthcheck:
      <<: *health
      test: [CMD, python, -c, "import httpx; httpx.get('http://127.0.0.1:5555/healthcheck', trust_env=False).raise_for_status()"]

volumes:
  postgres:
  redis:
