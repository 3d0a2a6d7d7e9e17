import { STATUS_CODES } from "node:http";
import type { Socket } from "node:net";
import type { Readable } from "node:stream";
import { finished } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import type { ConnectionError, FastifyError, FastifyReply, FastifyRequest } from "fastify";
import { LIMITS } from "../limits.js";
import { Refusal } from "../refusal.js";
import type { Problem } from "../schemas/replies.js";

export const PROBLEM_TYPE = "application/problem+json";

export function problemOf({ status, message, extra }: Refusal): Problem {
  return { type: "about:blank", title: STATUS_CODES[status]!, status, detail: message, ...extra };
}

/** The one error handler: whatever went wrong leaves as an RFC 9457 problem. */
export function sendProblem(error: Error, request: FastifyRequest, reply: FastifyReply): void {
  const refusal = refusalOf(error, request);
  if (refusal.status >= 500) request.log.error({ err: error }, "request failed");
  if (refusal.status === 503) reply.header("retry-after", "1");
  const send = (): void =>
    void reply
      .code(refusal.status)
      .type(PROBLEM_TYPE)
      .send(JSON.stringify(problemOf(refusal)));
  if (refusal.status !== 413) return send();
  // Hanging up on a client that is still sending would reset the connection, and lose the reply.
  reply.removeHeader("connection");
  void discard(request.raw).then(send);
}

/** Lets the rest of a body go by, for a second at most. */
async function discard(body: Readable): Promise<void> {
  await Promise.race([finished(body.resume()).catch(() => {}), sleep(1000)]);
}

function refusalOf(error: Error, request: FastifyRequest): Refusal {
  if (error instanceof Refusal) return error;
  const { code, statusCode = 500 } = error as FastifyError;
  if (code === "FST_ERR_CTP_BODY_TOO_LARGE") {
    const limit = request.routeOptions.bodyLimit / 2 ** 20;
    return new Refusal(413, `The body is larger than the limit of ${limit} MB. Send it in parts.`);
  }
  if (statusCode >= 400 && statusCode < 500) return new Refusal(statusCode, error.message);
  return new Refusal(500, "The server met a fault of its own. Its log has the details.");
}

export function refuseUnknownRoute(request: FastifyRequest, reply: FastifyReply): never {
  const path = request.url.split("?")[0];
  const allowed = (["GET", "POST", "DELETE"] as const).filter((method) =>
    request.server.findRoute({ method, url: path }),
  );
  if (allowed.length === 0 || allowed.some((method) => method === request.method)) {
    throw new Refusal(404, `There is no route ${path.slice(0, 200)}. /docs lists them.`);
  }
  reply.header("allow", allowed.join(", "));
  throw new Refusal(405, `This route takes ${allowed.join(" or ")}, not ${request.method}.`);
}

const BROKEN_REQUESTS: Record<string, Refusal> = {
  ERR_HTTP_REQUEST_TIMEOUT: new Refusal(
    408,
    `The request did not arrive within ${LIMITS.requestSeconds} s. Check its Content-Length.`,
  ),
  HPE_HEADER_OVERFLOW: new Refusal(431, "The address and headers are too long. Shorten them."),
};
const NOT_HTTP = new Refusal(
  400,
  "The request is not valid HTTP. Check its Content-Length and line ends.",
);

/** Answers what never became a request, and so has no reply object. */
export function refuseBrokenRequest({ code }: ConnectionError, socket: Socket): void {
  const problem = problemOf(BROKEN_REQUESTS[code] ?? NOT_HTTP);
  const body = JSON.stringify(problem);
  const head = [
    `HTTP/1.1 ${problem.status} ${problem.title}`,
    `content-type: ${PROBLEM_TYPE}`,
    `content-length: ${body.length}`,
    "connection: close",
  ];
  if (socket.writable) socket.write([...head, "", body].join("\r\n"));
  socket.destroy();
}
