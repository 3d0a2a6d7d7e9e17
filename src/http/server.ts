import { isIPv6, type AddressInfo, type Socket } from "node:net";
import type { FastifyInstance } from "fastify";
import { buildApp, type AppOptions } from "./app.js";

export interface ServerOptions extends AppOptions {
  /** 0 takes a free one. Default: 8470. */
  port?: number;
}

export interface Server {
  readonly url: string;
  /** Answers the requests under way, then closes the database. */
  close(): Promise<void>;
}

export const DEFAULT_PORT = 8470;

/** How long requests under way may take to finish, before their connections are cut. */
const DRAIN_SECONDS = 3;

/** "Every address" is none to connect to, on Windows or in a browser. */
const LOOPBACK_FOR: Record<string, string> = { "0.0.0.0": "127.0.0.1", "::": "[::1]" };

export async function startServer(options: ServerOptions): Promise<Server> {
  return listen(await buildApp(options), options);
}

export async function listen(
  app: FastifyInstance,
  { host = "127.0.0.1", port = DEFAULT_PORT, tls }: Omit<ServerOptions, "db">,
): Promise<Server> {
  // Node's own list leaves out connections that are still in their TLS handshake.
  const sockets = new Set<Socket>();
  app.server.on("connection", (socket: Socket) => {
    sockets.add(socket.once("close", () => sockets.delete(socket)));
  });
  try {
    await app.listen({ host, port });
  } catch (error) {
    await app.close();
    throw error;
  }
  const bound = app.server.address() as AddressInfo;
  const name = LOOPBACK_FOR[bound.address] ?? (isIPv6(host) ? `[${host}]` : host);
  const url = `${tls ? "https" : "http"}://${name}:${bound.port}`;
  return { url, close: () => drain(app, sockets) };
}

async function drain(app: FastifyInstance, sockets: Set<Socket>): Promise<void> {
  // Browsers open connections ahead of need.
  for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
  // A keep-alive connection that was busy when closing began would otherwise stay open.
  const sweeping = setInterval(() => app.server.closeIdleConnections(), 20);
  const deadline = setTimeout(
    () => sockets.forEach((socket) => socket.destroy()),
    DRAIN_SECONDS * 1000,
  );
  try {
    await app.close();
  } finally {
    clearInterval(sweeping);
    clearTimeout(deadline);
  }
}
