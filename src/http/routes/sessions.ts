import { z } from "zod";
import { Cursor, Label } from "../../schemas/basics.js";
import { Session, SessionPage } from "../../schemas/replies.js";
import { NewSession } from "../../schemas/spec.js";
import type { Sessions } from "../../sessions/sessions.js";
import { IdempotencyKey, PROBLEMS, SESSION, SessionId, type App } from "./shared.js";

const tags = ["Sessions"];

export function addSessionRoutes(app: App, sessions: Sessions): void {
  app.post(
    "/v1/sessions",
    {
      schema: {
        tags,
        operationId: "createSession",
        summary: "Start a session",
        headers: IdempotencyKey,
        body: NewSession,
        response: { 201: Session, ...PROBLEMS },
      },
    },
    async ({ body, headers }, reply) => {
      const session = await sessions.create(body, headers["idempotency-key"]);
      return reply.code(201).header("location", `/v1/sessions/${session.id}`).send(session);
    },
  );

  app.get(
    "/v1/sessions",
    {
      schema: {
        tags,
        operationId: "listSessions",
        summary: "List sessions, newest first",
        querystring: z.object({
          after: Cursor.optional().describe("`next` from the page before."),
          limit: z.int().min(1).max(1000).default(100),
          search: Label.default("").describe("Part of a name, in any letter case."),
        }),
        response: { 200: SessionPage, ...PROBLEMS },
      },
    },
    async ({ query }) => sessions.list(query),
  );

  app.get(
    SESSION,
    {
      schema: {
        tags,
        operationId: "readSession",
        summary: "Read a session: its spec, estimate, warnings and diagnostics",
        description:
          "Send its `ETag` back as `If-None-Match` to get 304 while nothing has changed.",
        params: SessionId,
        response: { 200: Session, 304: z.undefined().describe("Unchanged."), ...PROBLEMS },
      },
    },
    async ({ params, headers }, reply) => {
      const etag = `"${sessions.summary(params.id).version}"`;
      reply.headers({ etag, "cache-control": "no-cache" });
      const known = headers["if-none-match"];
      if (known === "*" || known?.includes(etag)) return reply.code(304).send(undefined);
      return sessions.read(params.id);
    },
  );

  app.delete(
    SESSION,
    {
      schema: {
        tags,
        operationId: "deleteSession",
        summary: "Delete a session and all its readings",
        params: SessionId,
        response: { 204: z.undefined().describe("Deleted."), ...PROBLEMS },
      },
    },
    async ({ params }, reply) => {
      await sessions.delete(params.id);
      return reply.code(204).send(undefined);
    },
  );
}
