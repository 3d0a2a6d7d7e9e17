# From the repository's root: docker build --file docker/Dockerfile --tag tuneloop .

# The full image has the compiler that SQLite needs where no prebuilt binary can be had.
FROM node:20-bookworm AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts && npm_config_nodedir=/usr/local npm rebuild better-sqlite3
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts
RUN cd node_modules/better-sqlite3 && rm -rf deps build/Release/obj* build/Release/*.a

FROM node:20-bookworm-slim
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
