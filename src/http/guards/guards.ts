import type { FastifyInstance } from "fastify";
import { isLoopback, originGuard } from "./origin.js";
import { tokenGuard } from "./token.js";

export interface Access {
  /** The address that the server is to listen on. Default: loopback. */
  host?: string;
  token?: string;
  readToken?: string;
  /** Waives the token that listening beyond loopback needs. */
  allowAnonymous?: boolean;
  allowHosts?: readonly string[];
  allowOrigins?: readonly string[];
}

/** Settings that the server will not start with. */
export class UnsafeSettings extends Error {}

export function checkAccess({ host = "127.0.0.1", token, readToken, ...access }: Access): void {
  if (readToken && !token) {
    throw new UnsafeSettings(
      "TUNELOOP_READ_TOKEN alone would guard nothing. Set TUNELOOP_TOKEN too.",
    );
  }
  if (token && token === readToken) {
    throw new UnsafeSettings(
      "TUNELOOP_READ_TOKEN equals TUNELOOP_TOKEN, so it could write. Change it.",
    );
  }
  if (!token && !access.allowAnonymous && !isLoopback(host)) {
    throw new UnsafeSettings(
      `Listening on ${host} lets other machines drive your rigs, so it needs a token. ` +
        "Set TUNELOOP_TOKEN, or waive it with --allow-anonymous.",
    );
  }
  const malformed = access.allowOrigins?.find(
    (origin) => !/^https?:\/\/./.test(origin) || !URL.canParse(origin),
  );
  if (malformed !== undefined) {
    throw new UnsafeSettings(
      `--allow-origin takes one such as http://lab-pc:3000, not "${malformed}".`,
    );
  }
}

/** The page, the docs and the health check hold no data, and need no token. */
const needsToken = (route = ""): boolean => route.startsWith("/v1/") || route === "/metrics";

export function addGuards(app: FastifyInstance, access: Access): void {
  const { host = "127.0.0.1", token, readToken, allowHosts = [], allowOrigins = [] } = access;
  const checkOrigin = originGuard({ host, hasToken: Boolean(token), allowHosts, allowOrigins });
  app.addHook("onRequest", (request, reply, done) => {
    reply.header("x-content-type-options", "nosniff");
    checkOrigin(request, reply);
    const isPreflight =
      request.method === "OPTIONS" && reply.hasHeader("access-control-allow-origin");
    if (isPreflight) void reply.code(204).send();
    else done();
  });
  if (!token) return;
  const checkToken = tokenGuard({ token, readToken: readToken || undefined });
  app.addHook("onRequest", async (request, reply) => {
    if (needsToken(request.routeOptions.url)) await checkToken(request, reply);
  });
}
