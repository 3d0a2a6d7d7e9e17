export * from "./client/index.js";
export { buildApp, type AppOptions } from "./http/app.js";
export { startServer, type Server, type ServerOptions } from "./http/server.js";
