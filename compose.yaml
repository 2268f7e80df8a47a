# `WORKERS=8 docker compose up --build` serves on port 8050 with eight workers.
x-app: &app
  build: .
  init: true
  restart: unless-stopped
  environment:
    ARRAY_SYNTH_REDIS_URL: redis://redis:6379/0
    ARRAY_SYNTH_WORKERS: ${WORKERS:-3}
  depends_on:
    redis:
      condition: service_healthy

services:
  web:
    <<: *app
    ports: ["8050:8050"]
    volumes: ["jobs:/data"]

  worker:
    <<: *app
    command: ["array-synth", "worker"]
    deploy:
      replicas: ${WORKERS:-3}
    # A worker serves no HTTP. The web service's /health covers it.
    healthcheck:
      disable: true

  redis:
    image: redis:7.4.2-alpine
    command: ["redis-server", "--save", ""]
    restart: unless-stopped
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

volumes:
  jobs:
