import type { ServerResponse } from "node:http";
import type { Command } from "commander";
import type { FastifyInstance } from "fastify";
import { databaseSetting, parsePort, serveUntilSignal, setting } from "./serve.js";

/** How long the program that started the server has to take hold of it. */
const FIRST_HOLD_SECONDS = 10;
/** Long enough for a shell loop's next script to find the server still there. */
const NEXT_HOLD_SECONDS = 1.5;

/** The server that Python programs start for themselves. No person needs to type this command. */
export function addShare(program: Command): void {
  program
    .command("share", { hidden: true })
    .description("serve this machine for as long as a program holds POST /v1/hold open")
    .addOption(setting("--port <number>", "the port").argParser(parsePort).default(8470))
    .addOption(databaseSetting())
    .action(share);
}

async function share({ port, db }: { port: number; db: string }): Promise<void> {
  const [{ buildApp }, { listen }, { Log }] = await Promise.all([
    import("../http/app.js"),
    import("../http/server.js"),
    import("./log.js"),
  ]);
  const token = process.env.TUNELOOP_TOKEN?.trim();
  const app = await buildApp({ db, token, logger: new Log("warn").logger });
  const released = addHoldRoute(app, db);
  const server = await listen(app, { port });
  console.log(`Tuneloop is listening on ${server.url}`);
  await serveUntilSignal(server, released);
}

/** Resolves once nobody holds the server. A connection ends with its program, even a killed one. */
function addHoldRoute(app: FastifyInstance, db: string): Promise<void> {
  return new Promise((release) => {
    const holds = new Set<ServerResponse>();
    const headers = { "tuneloop-database": encodeURIComponent(db), connection: "close" };
    let isEnding = false;
    const end = (): void => {
      isEnding = true;
      for (const hold of holds) hold.end();
      release();
    };
    let ending = setTimeout(end, FIRST_HOLD_SECONDS * 1000).unref();

    app.addHook("preClose", async () => end());
    app.post("/v1/hold", { schema: { hide: true } }, (_request, reply) => {
      const hold = reply.hijack().raw;
      if (isEnding || hold.destroyed) return void hold.writeHead(503, headers).end();
      clearTimeout(ending);
      holds.add(hold);
      hold.on("close", () => {
        holds.delete(hold);
        if (holds.size === 0) ending = setTimeout(end, NEXT_HOLD_SECONDS * 1000).unref();
      });
      hold.writeHead(200, headers).flushHeaders();
    });
  });
}
