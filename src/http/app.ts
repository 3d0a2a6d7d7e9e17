import type { ServerOptions as TlsOptions } from "node:https";
import Fastify, { LogController, type FastifyBaseLogger, type FastifyInstance } from "fastify";
import { LIMITS } from "../limits.js";
import type { EngineOptions } from "../sessions/engine/engine.js";
import { Sessions } from "../sessions/sessions.js";
import { addGuards, checkAccess, type Access } from "./guards/guards.js";
import { refuseBrokenRequest, refuseUnknownRoute, sendProblem } from "./problems.js";
import { readLeniently } from "./reading/install.js";
import { addControlRoutes } from "./routes/control.js";
import { addDashboard } from "./routes/dashboard.js";
import { addDataRoutes } from "./routes/data.js";
import { addDocs } from "./routes/docs.js";
import { addEventRoutes } from "./routes/events.js";
import { addFileRoutes } from "./routes/files.js";
import { addHealthRoutes } from "./routes/health.js";
import { addLoopRoutes } from "./routes/loop.js";
import { addModelRoutes } from "./routes/model.js";
import { addSessionRoutes } from "./routes/sessions.js";
import type { App } from "./routes/shared.js";

export interface AppOptions extends Access {
  /** The SQLite file, which is made if it is not there. */
  db: string;
  /** A pino logger. Default: none. */
  logger?: FastifyBaseLogger;
  /** How many lines the logger has dropped, for `/metrics`. */
  droppedLogLines?: () => number;
  tls?: Pick<TlsOptions, "cert" | "key">;
  workers?: EngineOptions;
}

/** The whole service as a Fastify app that does not listen yet. Closing it closes the database. */
export async function buildApp(options: AppOptions): Promise<FastifyInstance> {
  checkAccess(options);
  const app = createFastify(options);
  return serveSessions(app, new Sessions(options.db, options.workers), options);
}

export function createFastify({ logger, tls }: Pick<AppOptions, "logger" | "tls">): App {
  const timing = {
    connectionsCheckingInterval: 2000,
    headersTimeout: LIMITS.requestSeconds * 1000,
  };
  return Fastify({
    ...(tls ? { https: { ...tls, ...timing } } : { http: timing }),
    loggerInstance: logger,
    logController: new LogController({ disableRequestLogging: true }),
    bodyLimit: LIMITS.bodyBytes,
    requestTimeout: LIMITS.requestSeconds * 1000,
    // A request that arrives while the server drains is still served, or refused as a problem.
    return503OnClosing: false,
    frameworkErrors: sendProblem,
    clientErrorHandler: refuseBrokenRequest,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 12 * LIMITS.nameLength },
  }) as unknown as App;
}

export async function serveSessions(
  app: App,
  sessions: Sessions,
  options: Access & Pick<AppOptions, "droppedLogLines">,
): Promise<FastifyInstance> {
  app.addHook("onClose", () => sessions.close());
  sessions.on("created", (session) => app.log.info({ session }, "session created"));
  sessions.on("deleted", (session) => app.log.info({ session }, "session deleted"));
  sessions.on("fault", (session, err) => app.log.error({ session, err }, "method failed"));

  app.setErrorHandler(sendProblem);
  app.setNotFoundHandler(refuseUnknownRoute);
  // The types hold each reply to its schema; checking it again would cost more than a tell does.
  app.setSerializerCompiler(() => (reply) => JSON.stringify(reply));
  addGuards(app, options);
  readLeniently(app);

  await addDocs(app);
  addHealthRoutes(app, sessions, options.droppedLogLines);
  addSessionRoutes(app, sessions);
  addLoopRoutes(app, sessions);
  addControlRoutes(app, sessions);
  addDataRoutes(app, sessions);
  addFileRoutes(app, sessions);
  addModelRoutes(app, sessions);
  addEventRoutes(app, sessions);
  await addDashboard(app);
  return app;
}
