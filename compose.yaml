# Put POSTGRES_PASSWORD=<your own> in a file named .env beside this one, then: docker compose up
services:
  clutchwright:
    build: .
    environment:
      CLUTCHWRIGHT_DATABASE_URL: postgresql://clutchwright@database/clutchwright
      PGPASSWORD: ${POSTGRES_PASSWORD:?Put a password for the database in .env}
      CLUTCHWRIGHT_ALLOWED_HOSTS: ${CLUTCHWRIGHT_ALLOWED_HOSTS:-}
      CLUTCHWRIGHT_HEAVY_REQUESTS: ${CLUTCHWRIGHT_HEAVY_REQUESTS:-}
      CLUTCHWRIGHT_IDLE_SECONDS: ${CLUTCHWRIGHT_IDLE_SECONDS:-}
      CLUTCHWRIGHT_PORT: ${CLUTCHWRIGHT_PORT:-8000}
      CLUTCHWRIGHT_PRIVATE: ${CLUTCHWRIGHT_PRIVATE:-0}
      CLUTCHWRIGHT_PROXIES: ${CLUTCHWRIGHT_PROXIES:-0}
      CLUTCHWRIGHT_THREADS: ${CLUTCHWRIGHT_THREADS:-}
      CLUTCHWRIGHT_URL_PREFIX: ${CLUTCHWRIGHT_URL_PREFIX:-}
    ports:
      - 127.0.0.1:${CLUTCHWRIGHT_PORT:-8000}:${CLUTCHWRIGHT_PORT:-8000}
    depends_on:
      database:
        condition: service_healthy
    restart: unless-stopped
    stop_grace_period: 35s

  database:
    image: postgres:15
    environment:
      POSTGRES_USER: clutchwright
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Put a password for the database in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, clutchwright]
      interval: 3s
      retries: 20
    restart: unless-stopped

volumes:
  database:
