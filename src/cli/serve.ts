import { readFileSync } from "node:fs";
import { InvalidArgumentError, Option, type Command } from "commander";
import type { Server } from "../http/server.js";

interface Flags {
  host: string;
  port: number;
  db: string;
  allowHost: string[];
  allowOrigin: string[];
  allowAnonymous?: boolean;
  tlsCert?: string;
  tlsKey?: string;
  logLevel: string;
}

const LAST_OUTPUT_MILLISECONDS = 500;

/** An option that its variable can set too: TUNELOOP_PORT for --port. */
export function setting(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`TUNELOOP_${option.name().toUpperCase().replaceAll("-", "_")}`);
}

export const databaseSetting = (): Option =>
  setting("--db <file>", "the SQLite file").default("tuneloop.db");

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 0 to 65535.");
}

const listSetting = (flags: string, description: string): Option =>
  setting(flags, `${description}; repeat it, or separate with commas`)
    .argParser((text, list: string[]) => [...list, ...text.split(/[\s,]+/).filter(Boolean)])
    .default([], "none");

export function addServe(program: Command): void {
  program
    .command("serve")
    .description("run the server, with its dashboard at / and its API reference at /docs")
    .addOption(setting("--host <address>", "the address to listen on").default("127.0.0.1"))
    .addOption(setting("--port <number>", "0 takes a free one").argParser(parsePort).default(8470))
    .addOption(databaseSetting())
    .addOption(listSetting("--allow-host <name>", "a further name that clients may reach it by"))
    .addOption(listSetting("--allow-origin <origin>", "a web page that may use the API"))
    .option(
      "--allow-anonymous",
      "listen beyond loopback with no token (env: TUNELOOP_ALLOW_ANONYMOUS=1)",
    )
    .addOption(setting("--tls-cert <file>", "serve HTTPS with this PEM certificate"))
    .addOption(setting("--tls-key <file>", "the certificate's private key"))
    .addOption(
      setting("--log-level <level>", "how much to log to standard error")
        .choices(["silent", "error", "warn", "info", "debug"])
        .default("info"),
    )
    .addHelpText(
      "after",
      "\nTokens come from TUNELOOP_TOKEN (everything) and TUNELOOP_READ_TOKEN (reading only).",
    )
    .action(serve);
}

async function serve({ host, port, db, tlsCert, tlsKey, ...flags }: Flags): Promise<void> {
  if (!tlsCert !== !tlsKey) throw new Error("--tls-cert and --tls-key go together. Give both.");
  // Loaded here, so that the other commands start without them.
  const [{ startServer }, { Log }] = await Promise.all([
    import("../http/server.js"),
    import("./log.js"),
  ]);
  const { env } = process;
  const log = new Log(flags.logLevel);
  const server = await startServer({
    ...{ host, port, db },
    token: env.TUNELOOP_TOKEN?.trim(),
    readToken: env.TUNELOOP_READ_TOKEN?.trim(),
    // Read here, because commander would take even TUNELOOP_ALLOW_ANONYMOUS=0 for yes.
    allowAnonymous:
      flags.allowAnonymous ?? /^(1|true|yes)$/i.test(env.TUNELOOP_ALLOW_ANONYMOUS ?? ""),
    allowHosts: flags.allowHost,
    allowOrigins: flags.allowOrigin,
    tls: tlsCert && tlsKey ? { cert: readFileSync(tlsCert), key: readFileSync(tlsKey) } : undefined,
    logger: log.logger,
    droppedLogLines: () => log.dropped,
  });
  const closed = serveUntilSignal(server);
  console.log(`Tuneloop is listening on ${server.url}`);
  await closed;
  // Output that nobody reads must not keep the process alive.
  setTimeout(() => process.exit(), LAST_OUTPUT_MILLISECONDS).unref();
}

export async function serveUntilSignal(server: Server, orElse?: Promise<void>): Promise<void> {
  await new Promise((resolve) => {
    process.on("SIGTERM", resolve).on("SIGINT", resolve);
    void orElse?.then(resolve);
  });
  await server.close();
}
