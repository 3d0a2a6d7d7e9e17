import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/**
 * Stands before a real server for one test. `faultFor(path)` may give a status to answer with, or
 * "lose reply" to pass the request on and then cut the connection.
 */
export async function flakyProxy(target, faultFor) {
  const proxy = createServer(async (request, response) => {
    const body = await buffer(request);
    const fault = faultFor(request.url);
    if (typeof fault === "number") return response.writeHead(fault).end("Not now.");
    const key = request.headers["idempotency-key"] as string;
    const reply = await fetch(target + request.url, {
      method: request.method,
      headers: key ? { "idempotency-key": key } : {},
      body: body.length > 0 ? body : undefined,
    });
    const text = await reply.text();
    if (fault === "lose reply") return response.destroy();
    response.writeHead(reply.status, { "content-type": reply.headers.get("content-type") });
    return response.end(text);
  }).listen(0, "127.0.0.1");
  await once(proxy, "listening");
  onTestFinished(() => void proxy.close().closeAllConnections());
  return `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
}
