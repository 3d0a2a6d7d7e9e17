# From the repository's root: docker build --file docker/Dockerfile --tag tuneloop .

FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts
# This Node has SQLite of its own.
RUN rm -r node_modules/@photostructure

FROM node:24-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/migrations migrations
COPY --from=build /app/dist dist
RUN ln -s /app/dist/cli/main.js /usr/local/bin/tuneloop && install -d -o node -g node /data

ENV NODE_ENV=production TUNELOOP_HOST=0.0.0.0 TUNELOOP_PORT=8470 TUNELOOP_DB=/data/tuneloop.db
USER node
VOLUME /data
EXPOSE 8470
HEALTHCHECK --interval=30s --timeout=5s --start-period=10s CMD ["node", "--eval", \
  "fetch(`http://127.0.0.1:${process.env.TUNELOOP_PORT}/healthz`).then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["tuneloop"]
CMD ["serve"]
