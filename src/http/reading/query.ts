import type { FastifyReply, FastifyRequest } from "fastify";
import type { z } from "zod";
import { listOf, suggest } from "../../words.js";

/**
 * Names in a `Warning` header the fields of an API address that its route does not read. They are
 * not refused, since clients and proxies add fields of their own to get past a cache.
 */
export function warnOfUnknownQuery(
  { query, routeOptions }: FastifyRequest,
  reply: FastifyReply,
): void {
  const given = Object.keys(query as object);
  if (given.length === 0 || !routeOptions.url?.startsWith("/v1/")) return;
  const schema = routeOptions.schema?.querystring as z.ZodObject | undefined;
  const known = Object.keys(schema?.shape ?? {});
  const unknown = given.filter((name) => name !== "" && !known.includes(name));
  if (unknown.length === 0) return;
  // A header holds only ASCII.
  const names = unknown.map((name) => name.slice(0, 80).replaceAll(/[^ -~]/g, "?"));
  const cure = schema ? suggest(unknown[0], known) : "This route takes none.";
  const text = `Ignored in the query: ${listOf(names)}. ${cure}`;
  reply.header("warning", `299 - ${JSON.stringify(text)}`);
}
