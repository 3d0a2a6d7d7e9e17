import { existsSync } from "node:fs";
import type { Command } from "commander";
import {
  Client,
  type ClientOptions,
  type MixedSettings,
  type Reading,
  type Session,
  type SessionState,
} from "../client/index.js";
import { EXIT, Exit } from "./exit.js";
import { say } from "./print.js";
import { withScratchDatabase } from "./scratch.js";
import { databaseSetting, setting } from "./serve.js";

export type AnySession = Session<MixedSettings>;
export type AnyState = SessionState<MixedSettings>;
export type AnyReading = Reading<MixedSettings>;

/** Where the sessions are: on the server at `url` if there is one, and else in the file `db`. */
export interface Source {
  url?: string;
  db: string;
}

export function addSourceOptions(command: Command): Command {
  return command
    .addOption(setting("--url <address>", "use a running server; TUNELOOP_TOKEN is its token"))
    .addOption(databaseSetting())
    .option("--json", "print JSON")
    .hook("preAction", () => {
      const isTyped = (name: string): boolean => command.getOptionValueSource(name) === "cli";
      if (!isTyped("db")) return;
      if (isTyped("url")) throw new Exit(EXIT.usage, "Give --url or --db, not both.");
      command.setOptionValue("url", undefined);
    });
}

/** Lends a server: the one at `url`, or one of our own on `db`. */
export async function withServer<Result>(
  { url, db }: Source,
  use: (options: ClientOptions) => Promise<Result>,
): Promise<Result> {
  if (url) return use({ url, onNotice: say });
  const { startServer } = await import("../http/server.js");
  const token = process.env.TUNELOOP_TOKEN?.trim();
  const server = await startServer({ db, port: 0, token }).catch((cause: Error) => {
    if (!cause.message.includes("in use by another")) throw cause;
    throw new Error(`${cause.message} To use that server, give its address with --url.`, { cause });
  });
  try {
    return await use({ url: server.url, onNotice: say });
  } finally {
    await server.close();
  }
}

/** As `withServer`, but a file is read through a copy, since a server may hold it. */
export async function withReader<Result>(
  { url, db }: Source,
  use: (options: ClientOptions) => Promise<Result>,
): Promise<Result> {
  if (url) {
    const token = process.env.TUNELOOP_TOKEN || process.env.TUNELOOP_READ_TOKEN;
    return use({ url, token, retrySeconds: 2, onNotice: () => {} });
  }
  requireFile(db);
  const { backUp } = await import("../store/backup.js");
  return withScratchDatabase((copy) => {
    backUp(db, copy);
    return withServer({ db: copy }, use);
  });
}

/** Lends a session that exists already, to be written to. */
export function withSession<Result>(
  id: string,
  flags: Source & { rig?: string },
  use: (session: AnySession) => Promise<Result>,
): Promise<Result> {
  if (!flags.url) requireFile(flags.db);
  return withServer(flags, (server) => use(new Client(server).session<MixedSettings>(id, flags)));
}

function requireFile(db: string): void {
  if (!existsSync(db)) throw new Error(`${db} does not exist. Give --db FILE, or --url ADDRESS.`);
}

export async function collect<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}
