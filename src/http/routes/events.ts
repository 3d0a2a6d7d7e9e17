import type { OutgoingHttpHeaders, ServerResponse } from "node:http";
import { z } from "zod";
import { LIMITS } from "../../limits.js";
import { Refusal } from "../../refusal.js";
import type { Sessions } from "../../sessions/sessions.js";
import { content, PROBLEMS, SESSION, SessionId, type App } from "./shared.js";

const HEARTBEAT_SECONDS = 10;

export function addEventRoutes(app: App, sessions: Sessions): void {
  const streams = new Map<ServerResponse, string>();
  /** Streams whose readers are slow. Each event holds the whole summary, so they may skip some. */
  const behind = new WeakSet<ServerResponse>();
  const streamsOf = (id: string): ServerResponse[] =>
    [...streams].flatMap(([stream, watched]) => (watched === id ? [stream] : []));

  const push = (stream: ServerResponse, id: string): void => {
    if (stream.writableNeedDrain) return void behind.add(stream);
    try {
      const summary = sessions.summary(id);
      stream.write(`id: ${summary.version}\ndata: ${JSON.stringify(summary)}\n\n`);
    } catch {
      end(stream);
    }
  };
  const end = (stream: ServerResponse, last = ""): void => {
    streams.delete(stream);
    stream.end(last);
  };

  sessions.on("changed", (id) => streamsOf(id).forEach((stream) => push(stream, id)));
  sessions.on("deleted", (id) =>
    streamsOf(id).forEach((s) => end(s, "event: deleted\ndata: {}\n\n")),
  );
  const heartbeat = setInterval(() => {
    for (const stream of streams.keys()) if (!stream.writableNeedDrain) stream.write(": alive\n\n");
  }, HEARTBEAT_SECONDS * 1000).unref();
  app.addHook("preClose", async () => {
    clearInterval(heartbeat);
    for (const stream of streams.keys()) end(stream);
  });

  app.get(
    `${SESSION}/events`,
    {
      exposeHeadRoute: false,
      schema: {
        tags: ["Data"],
        operationId: "watch",
        summary: "Watch a session, by server-sent events",
        description:
          "Sends the session's Summary at once and after every write, a comment every " +
          `${HEARTBEAT_SECONDS} seconds, and a last event named \`deleted\` if it is deleted.`,
        params: SessionId,
        response: { 200: content("An endless stream.", "text/event-stream", z.any()), ...PROBLEMS },
      },
    },
    async ({ params: { id } }, reply) => {
      sessions.summary(id);
      if (streams.size >= LIMITS.streams) {
        throw new Refusal(
          429,
          `At most ${LIMITS.streams} streams may be open. Close one, or poll.`,
        );
      }
      const stream = reply.hijack().raw;
      stream.writeHead(200, {
        ...(reply.getHeaders() as OutgoingHttpHeaders),
        "content-type": "text/event-stream",
        "cache-control": "no-cache",
        connection: "close",
        // Tells nginx not to hold events back.
        "x-accel-buffering": "no",
      });
      streams.set(stream, id);
      stream.on("close", () => streams.delete(stream));
      stream.on("drain", () => behind.delete(stream) && push(stream, id));
      push(stream, id);
    },
  );
}
