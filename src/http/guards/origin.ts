import { isIP } from "node:net";
import { hostname } from "node:os";
import type { FastifyReply, FastifyRequest } from "fastify";
import { Refusal } from "../../refusal.js";
import { quote } from "../../words.js";

export interface OriginRules {
  /** The address that the server listens on. */
  host: string;
  hasToken: boolean;
  allowHosts: readonly string[];
  allowOrigins: readonly string[];
}

export function isLoopback(host: string): boolean {
  const name = host.toLowerCase().replace(/^\[(.*)\]$/, "$1");
  return name === "localhost" || name === "::1" || (isIP(name) === 4 && name.startsWith("127."));
}

/** The name in a Host header, without its port; "" if the header is malformed. */
function nameIn(host: string): string {
  return /^(\[[^\]]*\]|[^:]*)(:\d*)?$/.exec(host)?.[1].toLowerCase() ?? "";
}

/**
 * Keeps web pages from driving a rig. A page on another site shows itself in Origin; one that has
 * pointed its own name at this machine shows itself in Host.
 */
export function originGuard(
  rules: OriginRules,
): (request: FastifyRequest, reply: FastifyReply) => void {
  const hosts = new Set(rules.allowHosts.map(nameIn));
  const origins = new Set(rules.allowOrigins.map((origin) => new URL(origin).origin));
  const isPublic = !isLoopback(rules.host);
  const isOwn = (name: string): boolean =>
    isLoopback(name) ||
    hosts.has(name) ||
    (isPublic && (isIP(name.replaceAll(/[[\]]/g, "")) !== 0 || name === hostname().toLowerCase()));

  return ({ headers: { host = "localhost", origin } }, reply) => {
    // Across a network a lab reaches the server by names that we cannot know; there the token guards.
    if (!(isPublic && rules.hasToken) && !isOwn(nameIn(host))) {
      const cure = "Use localhost, or start the server with --allow-host NAME.";
      throw new Refusal(403, `Host: ${quote(host)} is not a name of this server. ${cure}`);
    }
    if (origin === undefined || origin.replace(/^https?:\/\//, "") === host.toLowerCase()) return;
    if (!origins.has(origin)) {
      const cure = "Start the server with --allow-origin ORIGIN to let it.";
      throw new Refusal(
        403,
        `Origin: a page from ${quote(origin)} may not use this server. ${cure}`,
      );
    }
    reply.headers({
      vary: "origin",
      "access-control-allow-origin": origin,
      "access-control-allow-methods": "GET, POST, DELETE",
      "access-control-allow-headers": "authorization, content-type, idempotency-key, if-none-match",
      "access-control-expose-headers": "etag, location",
    });
  };
}
