import type { Problem } from "../../schemas/replies.js";
import { noteServerTime } from "./clock.js";
import { noteConnection, token } from "./connection.js";
import type { Routes } from "./routes.js";

/** The server's refusal; or, with status 0, no answer from it. */
export class ApiError extends Error {
  constructor(readonly problem: Pick<Problem, "status" | "detail" | "errors">) {
    super(problem.detail);
  }
}

const READ_SECONDS = 15;

/** Addresses are relative, so that the page also works under a proxy's prefix. */
export const SESSIONS = "v1/sessions";
export const pathOf = (id: string, ...parts: (string | number)[]): string =>
  [SESSIONS, ...[id, ...parts].map(encodeURIComponent)].join("/");

export const credentials = (): Record<string, string> =>
  token.value ? { authorization: `Bearer ${token.value}` } : {};

/** Every request passes through here, which is how the page knows whether it has the server. */
export async function request(path: string, init: RequestInit = {}): Promise<Response> {
  const sentToken = token.value;
  const headers = { ...credentials(), ...init.headers };
  const reply = await fetch(path, { ...init, headers }).catch(lost);
  const isProblem = reply.headers.get("content-type")?.includes("problem+json");
  // Any other failure is a proxy's, speaking for a server that it cannot reach.
  if (reply.status >= 400 && !isProblem) lost();
  const isLocked = reply.headers.has("www-authenticate");
  if (token.value === sentToken) noteConnection(isLocked ? "locked" : "open");
  noteServerTime(reply.headers.get("date"));
  if (isProblem) throw new ApiError(await reply.json());
  return reply;
}

function lost(): never {
  noteConnection("lost");
  throw new ApiError({ status: 0, detail: "The server did not answer. Try again in a moment." });
}

/** With a deadline, since a pulled cable ends no connection. */
export const read = (path: string, headers?: Record<string, string>): Promise<Response> =>
  request(path, { headers, signal: AbortSignal.timeout(READ_SECONDS * 1000) });

export const get = async <Reply>(path: string): Promise<Reply> => (await read(path)).json();

/** A file goes as bytes, since the server works out its encoding. */
export async function post<Reply>(path: string, body: object | Blob = {}): Promise<Reply> {
  const isFile = body instanceof Blob;
  const headers = { "content-type": isFile ? "text/csv" : "application/json" };
  const init = { method: "POST", headers, body: isFile ? body : JSON.stringify(body) };
  return (await request(path, init)).json();
}

/** One session's routes. They have no deadline, since a model may take its time. */
export const routesOf =
  (id: string): Routes =>
  async (route, body) => {
    const path = route ? `${pathOf(id)}/${route}` : pathOf(id);
    return body ? post(path, body) : (await request(path)).json();
  };

export const remove = (path: string): Promise<Response> => request(path, { method: "DELETE" });
