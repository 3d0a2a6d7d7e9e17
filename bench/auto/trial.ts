import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Random } from "../../src/maths/random.js";
import { measure, regret, type Plant } from "../../src/plants/plant.js";
import type { Turn } from "../../src/schemas/replies.js";
import { serve } from "../../test/support/process.js";
import { post } from "../speed/rig.js";

export interface Trial {
  /** The regret of the recommended setting after each reading. */
  regrets: number[];
  msPerPoint: number;
  /** Whether the true value lay within two standard errors of the estimate's. */
  isCovered?: boolean;
}

/** The same seed gives every optimizer the same stream of noise. */
export const noiseFor = (seed: number): Random => new Random(seed, 0x5eed);

export async function withServer<Result>(
  use: (url: string, db: string) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "tuneloop-bench-"));
  const db = join(folder, "bench.db");
  const server = await serve(db, { flags: ["--log-level", "error"] });
  try {
    return await use(server.url, db);
  } finally {
    await server.end();
    rmSync(folder, { recursive: true });
  }
}

/** One whole campaign of `auto` over HTTP. `watch` sees the time that each tell took. */
export async function autoTrial(
  server: string,
  plant: Plant,
  seed: number,
  watch = (_used: number, _ms: number): void => {},
): Promise<Trial> {
  const { body: session } = await post<{ id: string }>(`${server}/v1/sessions`, {
    ...plant.spec,
    seed,
  });
  const url = `${server}/v1/sessions/${session.id}`;
  const random = noiseFor(seed);
  const regrets: number[] = [];
  let { body: turn, ms: waited } = await post<Turn>(`${url}/ask`, {});
  while (turn.status === "running") {
    const measurements = turn.points.map(({ id, vector }, i) => ({
      point: id,
      ...measure(plant, vector, (turn.used + i + 1) / plant.spec.budget, random),
    }));
    const { body, ms } = await post<Turn>(`${url}/tell`, { measurements });
    regrets.push(
      ...measurements.slice(1).map(() => regrets.at(-1) ?? 1),
      regret(plant, body.estimate.vector),
    );
    watch(body.used, ms / measurements.length);
    [turn, waited] = [body, waited + ms];
  }
  if (turn.status !== "done") throw new Error(`A session is ${turn.status}: ${turn.reason}`);
  const { vector, value = NaN, stderr = NaN } = turn.estimate;
  const isCovered = Math.abs(plant.truth(vector, 1).value - value) <= 2 * stderr;
  return { regrets, msPerPoint: waited / turn.used, isCovered };
}

export function printTable(rows: readonly (readonly (string | number)[])[]): void {
  const [header, ...body] = rows.map((row) => `| ${row.join(" | ")} |`);
  console.log([header, `|${rows[0].map(() => "---|").join("")}`, ...body, ""].join("\n"));
}
