// `tuneloop/client`. It loads nothing of the server, and no other package.
export { Client } from "./client.js";
export { SessionPaused, TuneloopError, UndeliveredReading } from "./errors.js";
export type { RunOptions } from "./loop.js";
export { optimize, type OptimizeOptions } from "./optimize.js";
export type { SettingsOf } from "./parameters.js";
export type { AskOptions, Session, Sheet, SheetOptions } from "./session.js";
export type { ClientOptions } from "./transport.js";
export type * from "./types.js";
