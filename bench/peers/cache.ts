import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../../scripts/tools.mjs";
import { Random } from "../../src/maths/random.js";
import type { Run, Trial } from "../harness/trial.js";
import { readingFor, translate } from "./job.js";
import { PEERS, type Peer } from "./catalogue.js";

const SAMPLES = 6;

/** Where a peer's run is kept. The name has a digest of the job and some readings, so a changed plant is run anew. */
export async function fileFor(peer: Peer, trial: Trial): Promise<string> {
  const { job, settingAt } = translate(trial);
  const digest = createHash("sha256").update(JSON.stringify(job));
  const random = new Random(0);
  for (let k = 0; k < SAMPLES; k++) {
    const near = job.opening[0].map((value) => value + 0.05 * k * random.normal());
    const x = settingAt(job.candidates ? random.pick(job.candidates) : near);
    const reading = readingFor(trial, x, await trial.measure(x, k / SAMPLES, random));
    digest.update(JSON.stringify(reading, (_, v) => (Number.isFinite(v) ? v.toPrecision(5) : v)));
  }
  const folder = `${peer.replace(" ", "-")}-${PEERS[peer].release.split("==")[1]}`;
  const name = `${trial.name}-${trial.seed}-${digest.digest("hex").slice(0, 8)}.json`;
  return join(ROOT, ".cache", "peers", folder, name);
}

export function recall(file: string): Run | undefined {
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
}

export function keep(file: string, run: Run): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(`${file}.part`, JSON.stringify(run));
  renameSync(`${file}.part`, file);
}
