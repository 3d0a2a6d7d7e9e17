import { createHash, timingSafeEqual } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { FastifyReply, FastifyRequest } from "fastify";
import { Refusal } from "../../refusal.js";
import { Recent } from "../../sessions/recent.js";

declare module "fastify" {
  interface FastifyContextConfig {
    /** It is a POST only for the sake of its body, so the read token may use it. */
    onlyReads?: boolean;
  }
}

export interface Tokens {
  token: string;
  readToken?: string;
}

const WRONG = { free: 5, refused: 20, pauseMilliseconds: 250, forgottenSeconds: 60 };

/** Digests have one length, so comparing them takes the same time whatever was sent. */
const digest = (token: string): Buffer => createHash("sha256").update(token).digest();

/** A right token is never slowed, so that one misconfigured script cannot hold up a rig beside it. */
export function tokenGuard({
  token,
  readToken,
}: Tokens): (request: FastifyRequest, reply: FastifyReply) => Promise<void> {
  const [full, readOnly] = [digest(token), digest(readToken ?? token)];
  const attempts = new Recent<{ count: number; last: number }>(10_000);

  const countWrong = (address: string): number => {
    const earlier = attempts.get(address);
    const isRecent = earlier && Date.now() - earlier.last < WRONG.forgottenSeconds * 1000;
    return attempts.set(address, { count: isRecent ? earlier.count + 1 : 1, last: Date.now() })
      .count;
  };

  return async (request, reply) => {
    const sent = /^bearer +(\S.*)$/i.exec(request.headers.authorization ?? "")?.[1];
    const [isFull, isReadOnly] = [full, readOnly].map((own) =>
      timingSafeEqual(digest(sent ?? ""), own),
    );
    const reads = ["GET", "HEAD"].includes(request.method) || request.routeOptions.config.onlyReads;
    if (isFull || (isReadOnly && reads)) return;
    if (isReadOnly)
      throw new Refusal(403, "Authorization: this token only reads. Use the full token.");
    reply.header("www-authenticate", "Bearer");
    if (!sent) {
      const cure = `Send "Bearer TOKEN"; Tuneloop's own clients take it from TUNELOOP_TOKEN.`;
      throw new Refusal(401, `Authorization: a token is needed. ${cure}`);
    }
    const count = countWrong(request.ip);
    if (count > WRONG.free) await sleep(WRONG.pauseMilliseconds);
    if (count <= WRONG.refused)
      throw new Refusal(401, "Authorization: the token is wrong. Check it.");
    reply.header("retry-after", WRONG.forgottenSeconds);
    throw new Refusal(
      429,
      "Authorization: too many wrong tokens. Check the token, and wait a minute.",
    );
  };
}
