import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { brief } from "../../src/words.js";
import { launch, serve } from "../../test/support/process.js";
import { Rig } from "./rig.js";

type Process = Awaited<ReturnType<typeof launch>>;

/** Tells that it takes for V8 to finish compiling their path. */
export const WARM_UP = 3000;

/** A scratch folder, and the servers that one comparison starts in it. */
export class Bench {
  private readonly folder = mkdtempSync(join(tmpdir(), "tuneloop-speed-"));
  private readonly processes: Process[] = [];

  file(name: string): string {
    return join(this.folder, name);
  }

  async keep(starting: Promise<Process>): Promise<Process> {
    this.processes.push(await starting);
    return starting;
  }

  async warmServer(name: string): Promise<string> {
    const { url } = await this.keep(serve(this.file(name)));
    await repeated(WARM_UP, (await Rig.create(url)).tellOne);
    return url;
  }

  async close(): Promise<void> {
    await Promise.all(this.processes.map((process) => process.end()));
    rmSync(this.folder, { recursive: true });
  }
}

export async function repeated(times: number, sample: () => Promise<number>): Promise<number[]> {
  const samples = [];
  for (let i = 0; i < times; i++) samples.push(await sample());
  return samples;
}

/** Samples each side by turns, so that whatever else the machine is doing falls on all alike. */
export async function byTurns(
  turns: number,
  sides: (() => Promise<number | number[]>)[],
): Promise<number[][]> {
  const samples = sides.map((): number[] => []);
  for (let turn = 0; turn < turns; turn++) {
    for (const [i, side] of sides.entries()) samples[i].push(...[await side()].flat());
  }
  return samples;
}

export interface Finding {
  what: string;
  unit: string;
  measured: number;
  against?: number;
}

export function rowOf({ what, unit, measured, against }: Finding): string {
  const figures = [measured, against].flatMap((n) => (n ? `${brief(n, 3)} ${unit}` : []));
  const ratio = against ? brief(measured / against, 3) : "";
  return `| ${what} | ${figures.join(" against ")} | ${ratio} |`;
}
