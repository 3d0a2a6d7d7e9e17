import { addressesOf, baseOf } from "./address.js";
import { TuneloopError } from "./errors.js";
import { toJson } from "./json.js";
import { sleep } from "./sleep.js";
import type { Problem } from "./types.js";

export interface ClientOptions {
  /** Default: TUNELOOP_URL, or else http://127.0.0.1:8470. */
  url?: string;
  /** Default: TUNELOOP_TOKEN. */
  token?: string;
  /** How long to retry a request. Default: 600, or 5 while the server has never been reached. */
  retrySeconds?: number;
  /** Hears why nothing is happening: a lost server, or a pause. Default: `console.warn`. */
  onNotice?: (message: string) => void;
  /** Cuts short every request and every wait. */
  signal?: AbortSignal;
}

export interface Request {
  body?: object;
  /** In place of `body`: CSV, or a workbook. */
  sheet?: string | Uint8Array;
  headers?: Record<string, string>;
  /** Gives up at the first failure. */
  once?: boolean;
}

type Method = "GET" | "POST" | "DELETE";
type Attempt = { bytes: Uint8Array } | { error: TuneloopError; retryAfter?: number };

const SECONDS = {
  retrying: 600,
  firstContact: 5,
  afterAbort: 10,
  reply: 120,
  firstPause: 0.1,
  longestPause: 2,
};
const TRANSIENT = [429, 502, 503, 504];

/** HTTP that outlasts a restart of the server. It is only for requests that are safe to repeat. */
export class Transport {
  readonly url: string;
  readonly signal?: AbortSignal;
  readonly notify: (message: string) => void;
  private readonly addresses: string[];
  private readonly headers: Headers;
  private readonly retrySeconds?: number;
  private hasConnected = false;

  constructor(private readonly options: ClientOptions) {
    const { url, token, retrySeconds, onNotice, signal } = options;
    const env = globalThis.process?.env ?? {};
    this.url = baseOf(url ?? (env.TUNELOOP_URL || "http://127.0.0.1:8470"));
    this.addresses = addressesOf(this.url, globalThis.process?.platform);
    this.headers = headersFor((token ?? env.TUNELOOP_TOKEN)?.trim());
    this.retrySeconds = retrySeconds;
    this.notify = onNotice ?? ((message) => console.warn(`tuneloop: ${message}`));
    this.signal = signal;
  }

  /** One that no signal stops, and that therefore gives up soon. */
  despiteAbort(): Transport {
    const retrySeconds = Math.min(this.retrySeconds ?? Infinity, SECONDS.afterAbort);
    return new Transport({ ...this.options, url: this.url, retrySeconds, signal: undefined });
  }

  async json<Reply>(method: Method, path: string, request: Request = {}): Promise<Reply> {
    const text = new TextDecoder().decode(await this.bytes(method, path, request));
    try {
      return JSON.parse(text);
    } catch {
      throw new TuneloopError(`${this.url} did not answer as Tuneloop does. Check the address.`);
    }
  }

  async bytes(
    method: Method,
    path: string,
    { body, sheet, headers, once }: Request = {},
  ): Promise<Uint8Array> {
    const request = {
      method,
      headers: {
        ...Object.fromEntries(this.headers),
        "content-type": sheet === undefined ? "application/json" : "text/csv",
        ...headers,
      },
      body: sheet ?? (body && toJson(body)),
    };
    const patience = this.hasConnected ? SECONDS.retrying : SECONDS.firstContact;
    const deadline = performance.now() / 1000 + (this.retrySeconds ?? patience);
    for (let tries = 0; ; tries++) {
      const attempt = await this.attempt(path, request);
      if ("bytes" in attempt) return attempt.bytes;
      const { error, retryAfter = 0 } = attempt;
      const backOff = Math.min(SECONDS.firstPause * 2 ** tries, SECONDS.longestPause);
      const pause = Math.max(backOff, retryAfter);
      const isTransient = error.status === undefined || TRANSIENT.includes(error.status);
      if (once || !isTransient || performance.now() / 1000 + pause > deadline) throw error;
      if (tries === 1) this.notify(`${error.message} Trying again…`);
      await sleep(pause, this.signal);
    }
  }

  private async attempt(path: string, request: RequestInit): Promise<Attempt> {
    this.signal?.throwIfAborted();
    // Not AbortSignal.any, which on Node 20 leaks with each request and can lose its time-out.
    const cutOff = new AbortController();
    const abort = (): void => cutOff.abort(new Error("no reply came"));
    const timer = setTimeout(abort, SECONDS.reply * 1000);
    this.signal?.addEventListener("abort", abort);
    try {
      const { signal } = cutOff;
      const reply = await this.fetch(path, { ...request, signal, redirect: "manual" });
      const bytes = new Uint8Array(await reply.arrayBuffer());
      this.hasConnected ||= reply.ok;
      if (reply.ok) return { bytes };
      const problem = problemIn(reply, bytes);
      const retryAfter = Number(reply.headers.get("retry-after")) || 0;
      return { error: new TuneloopError(problem.detail, problem), retryAfter };
    } catch (cause) {
      this.signal?.throwIfAborted();
      return { error: this.unreachable(cause as Error) };
    } finally {
      clearTimeout(timer);
      this.signal?.removeEventListener("abort", abort);
    }
  }

  /** Tries each of the server's addresses, and keeps to the one that answers. */
  private async fetch(path: string, request: RequestInit): Promise<Response> {
    for (let left = this.addresses.length; ; left--) {
      const [address] = this.addresses;
      try {
        return await fetch(address + path, request);
      } catch (error) {
        if (left === 1 || request.signal?.aborted) throw error;
        if (this.addresses[0] === address) this.addresses.reverse();
      }
    }
  }

  private unreachable(cause: Error): TuneloopError {
    const { code, message } = (cause.cause ?? cause) as Error & { code?: string };
    const cure = this.hasConnected ? "" : " Check the address, or start it with `tuneloop serve`.";
    const text = `The server at ${this.url} cannot be reached (${code ?? message}).${cure}`;
    return new TuneloopError(text, undefined, { cause });
  }
}

function headersFor(token?: string): Headers {
  const headers = new Headers();
  if (token) headers.set("authorization", `Bearer ${token}`);
  return headers;
}

/** A proxy on the way, or some other server, may refuse in words of its own. */
function problemIn({ status, statusText, url, headers }: Response, bytes: Uint8Array): Problem {
  if (headers.get("content-type")?.startsWith("application/problem+json")) {
    return JSON.parse(new TextDecoder().decode(bytes));
  }
  const detail = `${url} answered ${status} ${statusText}.`;
  return { type: "about:blank", title: statusText, status, detail };
}
