# Needs CUTMERGE_API_KEYS and REDIS_PASSWORD in a file named .env, where any other setting can go too.
name: cutmerge

x-cutmerge: &cutmerge
  build:
    context: .
    dockerfile: docker/Dockerfile
  env_file: .env
  environment:
    CUTMERGE_API_KEYS: ${CUTMERGE_API_KEYS:?set CUTMERGE_API_KEYS in .env}
    CUTMERGE_REDIS_URL: redis://:${REDIS_PASSWORD:?set REDIS_PASSWORD in .env}@redis:6379/0
    CUTMERGE_THREADS: ${CUTMERGE_THREADS:-2}
  depends_on:
    redis:
      condition: service_healthy
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  api:
    <<: *cutmerge
    command: [serve, --workers, "0"]
    ports: ["8000:8000"]

  worker:
    <<: *cutmerge
    command: [worker]
    healthcheck:
      test: [CMD, cutmerge, worker, --check]
      interval: 30s
      timeout: 10s
      start_period: 180s  # the first start may compile the solver

  redis:
    image: redis:7-bookworm
    user: redis
    command: [redis-server, /etc/redis.conf, --requirepass, "${REDIS_PASSWORD}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD}
    volumes:
      - ./docker/redis.conf:/etc/redis.conf:ro
      - store:/data
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s
      timeout: 3s
      start_period: 60s
    restart: unless-stopped

volumes:
  store:
