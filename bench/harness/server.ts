import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../../scripts/tools.mjs";
import type { Vector } from "../../src/maths/vector.js";
import type { Front, Turn } from "../../src/schemas/replies.js";
import { launch } from "../../test/support/process.js";
import { post } from "../speed/rig.js";
import { programIn } from "./checkout.js";
import { noiseFor, type Recommendation, type Run, type Trial } from "./trial.js";

/** `tuneloop serve` on a scratch database, which runs trials with `auto` over HTTP. */
export class Server {
  private constructor(
    readonly url: string,
    readonly db: string,
  ) {}

  /** `checkout` is a folder with a built copy of the project. */
  static async use<Result>(
    work: (server: Server) => Promise<Result>,
    checkout: string = ROOT,
  ): Promise<Result> {
    const folder = mkdtempSync(join(tmpdir(), "tuneloop-bench-"));
    const db = join(folder, "bench.db");
    const flags = ["--port", "0", "--db", db, "--log-level", "error"];
    const server = await launch([process.execPath, programIn(checkout), "serve", ...flags]);
    try {
      return await work(new Server(server.url, db));
    } finally {
      await server.end();
      rmSync(folder, { recursive: true });
    }
  }

  /** Creates a session, and gives its address. */
  async create({ spec, seed }: Pick<Trial, "spec" | "seed">): Promise<string> {
    const { body } = await post<{ id: string }>(`${this.url}/v1/sessions`, { ...spec, seed });
    return `${this.url}/v1/sessions/${body.id}`;
  }

  /** The processor time that the server has used so far, on all its threads. */
  async seconds(): Promise<number> {
    const metrics = await (await fetch(`${this.url}/metrics`)).text();
    return Number(/^process_cpu_seconds_total (\S+)/m.exec(metrics)![1]);
  }

  /** `watch` is called after each tell, with the number of readings so far. */
  async run(trial: Trial, watch?: (used: number) => Promise<void>): Promise<Run> {
    const began = await this.seconds();
    const session = await this.create(trial);
    const noise = noiseFor(trial.seed);
    const points: Vector[] = [];
    let { body: turn } = await post<Turn>(`${session}/ask`, {});
    const estimates = [recommendationIn(turn)];
    while (turn.status === "running") {
      const measurements = [];
      for (const { id, vector } of turn.points) {
        const t = points.push(vector) / trial.spec.budget;
        measurements.push({ point: id, ...(await trial.measure(vector, t, noise)) });
      }
      ({ body: turn } = await post<Turn>(`${session}/tell`, { measurements }));
      estimates.push(recommendationIn(turn));
      await watch?.(turn.used);
    }
    // A run that stops early is scored as it stands.
    if (turn.used < trial.spec.budget) {
      console.error(
        `${trial.name}, seed ${trial.seed}: ${turn.status} at ${turn.used}. ${turn.reason}`,
      );
    }
    const seconds = (await this.seconds()) - began;
    return { points, estimates, seconds, front: trial.spec.objectives && (await frontOf(session)) };
  }
}

function recommendationIn({ used, estimate, verdict }: Turn): Recommendation {
  const { vector, value, stderr } = estimate;
  // A checkout of 0.1.0 gives no verdict.
  return { used, vector, value, stderr, isBetter: verdict?.code === "better" };
}

async function frontOf(session: string): Promise<Vector[]> {
  const reply = await fetch(`${session}/front`);
  if (!reply.ok) throw new Error(`${reply.status} for the front: ${await reply.text()}`);
  return ((await reply.json()) as Front).front.map(({ vector }) => vector);
}
