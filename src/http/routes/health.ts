import { collectDefaultMetrics, Counter, Histogram, Registry } from "prom-client";
import { z } from "zod";
import type { Sessions } from "../../sessions/sessions.js";
import { VERSION } from "../../version.js";
import { content, PROBLEMS, type App } from "./shared.js";

const tags = ["Server"];

export function addHealthRoutes(app: App, sessions: Sessions, droppedLogLines = () => 0): void {
  const registry = measure(app, sessions);
  new Counter({
    name: "tuneloop_log_lines_dropped_total",
    help: "Lines of the log that were dropped, as standard error was not being read.",
    registers: [registry],
    collect() {
      this.reset();
      this.inc(droppedLogLines());
    },
  });

  app.get(
    "/healthz",
    {
      schema: {
        tags,
        operationId: "health",
        summary: "Check that the server answers and can read its database",
        security: [],
        response: { 200: z.object({ status: z.literal("ok"), version: z.string() }), ...PROBLEMS },
      },
    },
    async () => {
      sessions.store.check();
      return { status: "ok" as const, version: VERSION };
    },
  );

  app.get(
    "/metrics",
    {
      schema: {
        tags,
        operationId: "metrics",
        summary: "Get counters and latencies for Prometheus",
        response: { 200: content("Prometheus text.", "text/plain", z.string()), ...PROBLEMS },
      },
    },
    async (_request, reply) => reply.type(registry.contentType).send(await registry.metrics()),
  );
}

function measure(app: App, sessions: Sessions): Registry {
  const registry = new Registry();
  const counter = (name: string, help: string, labelNames: string[] = []): Counter =>
    new Counter({ name: `tuneloop_${name}_total`, help, labelNames, registers: [registry] });
  const created = counter("sessions_created", "Sessions created.");
  const measurements = counter("measurements", "Measurements stored.", ["state"]);
  const faults = counter("method_faults", "Times that a method failed and paused its session.");
  const latency = new Histogram({
    name: "tuneloop_request_seconds",
    help: "Time to answer a request.",
    labelNames: ["method", "route", "status"],
    buckets: [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10],
    registers: [registry],
  });

  sessions.on("created", () => created.inc());
  sessions.on("fault", () => faults.inc());
  sessions.on("changed", (_id, stored) =>
    stored.forEach(({ state }) => measurements.inc({ state })),
  );
  app.addHook("onResponse", ({ method, routeOptions, log }, reply, done) => {
    // The route's pattern, never the address: that is unbounded, and a client may put a token in it.
    const labels = { method, route: routeOptions.url ?? "unknown", status: reply.statusCode };
    latency.observe(labels, reply.elapsedTime / 1000);
    log.debug(labels, "request answered");
    done();
  });
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 100 });
  return registry;
}
