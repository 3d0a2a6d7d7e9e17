import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import supertest from "supertest";
import { afterAll, beforeAll, expect } from "vitest";
import { createFastify, serveSessions } from "../../src/http/app.js";
import { listen } from "../../src/http/server.js";
import { Sessions } from "../../src/sessions/sessions.js";
import { send } from "./send.js";

const WORKER = new URL("../../dist/sessions/engine/worker.js", import.meta.url);

export const scratchFolder = () => mkdtempSync(join(tmpdir(), "tuneloop-test-"));

/** A real server in this process, on a real socket and a real database file. */
export class TestServer {
  folder;
  db;
  url;
  http;
  sessions;
  running;

  constructor(readonly options = {}) {}

  async start() {
    this.folder ??= scratchFolder();
    this.db = this.options.db ?? join(this.folder, "test.db");
    // Other tests keep every core busy, and would starve workers that gave way to them.
    const workers = { script: WORKER, givesWay: false, ...this.options.workers };
    this.sessions = new Sessions(this.db, workers);
    const app = await serveSessions(createFastify(this.options), this.sessions, this.options);
    this.running = await listen(app, { port: 0, ...this.options });
    this.url = this.running.url;
    this.http = supertest(this.url);
    return this;
  }

  async restart() {
    await this.running.close();
    await this.start();
  }

  async close() {
    await this.running.close();
    rmSync(this.folder, { recursive: true, force: true });
  }

  async create(spec) {
    const reply = await this.http.post("/v1/sessions").send({ seed: 1, ...spec });
    expect(reply.status, reply.text).toBe(201);
    return new TestSession(this, reply.body.id);
  }
}

/** One server for a whole test file. */
export function useServer(options = {}) {
  const server = new TestServer(options);
  beforeAll(() => server.start());
  afterAll(() => server.close());
  return server;
}

/** `post` and `get` give the raw reply; the rest expect 200 and give its body. */
export class TestSession {
  path;

  constructor(
    readonly server,
    readonly id,
  ) {
    this.path = `/v1/sessions/${id}`;
  }

  post = (route, body?) => this.server.http.post(`${this.path}/${route}`).send(body);
  get = (route = "") => this.server.http.get(route ? `${this.path}/${route}` : this.path);
  /** Campaigns are made of these, so they keep their connection and leave supertest out. */
  do = async (route, body?) => {
    const text = typeof body === "object" ? JSON.stringify(body) : body;
    return bodyOf(await send(`${this.server.url}${this.path}/${route}`, text, "application/json"));
  };
  read = async (route = "") => bodyOf(await this.get(route));
  ask = (rig?) => this.do("ask", { rig });
  tell = (body) => this.do("tell", body);
  measurements = async () => (await this.read("measurements?limit=10000")).measurements;

  /**
   * Measures rounds until the session stops running, or `rounds` are done, and gives the last reply.
   * `read(vector, point)` gives a value, or the fields of a tell.
   */
  async run(read, { rounds = Infinity, rig = undefined } = {}) {
    let turn = await this.ask(rig);
    for (let round = 0; round < rounds && turn.status === "running"; round++) {
      const measurements = turn.points.map((point) => {
        const seen = read(point.vector, point);
        return { point: point.id, ...(typeof seen === "number" ? { value: seen } : seen) };
      });
      turn = await this.tell({ measurements, rig });
    }
    return turn;
  }
}

function bodyOf(reply) {
  expect(reply.status, reply.text).toBe(200);
  return reply.body;
}
