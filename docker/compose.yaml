# TUNELOOP_TOKEN=… docker compose --file docker/compose.yaml up --detach
name: tuneloop
services:
  tuneloop:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    restart: unless-stopped
    ports:
      - "8470:8470"
    environment:
      TUNELOOP_TOKEN: ${TUNELOOP_TOKEN:?set it to a long random secret}
      TUNELOOP_READ_TOKEN: ${TUNELOOP_READ_TOKEN:-}
    volumes:
      - data:/data
volumes:
  data:
