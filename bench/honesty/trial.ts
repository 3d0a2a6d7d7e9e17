import { Random } from "../../src/maths/random.js";
import { mean, type Vector } from "../../src/maths/vector.js";
import type { Report } from "../../src/methods/method.js";
import { Campaign } from "../../test/support/campaign.js";
import type { Family, Rig } from "./rigs.js";

export interface Trial {
  readonly family: Family;
  readonly method: object;
  /** The fewest and the most. */
  readonly knobs: readonly [number, number];
  readonly readingsPerKnob: readonly [number, number];
  readonly spec?: object;
}

/** Each is true or false, or a share, for one run; undefined where the question does not arise. */
export type Scores = Record<string, boolean | number | undefined>;

export function draw(trial: Trial, seed: number): { rig: Rig; spec: object; read: Read } {
  const random = new Random(seed, -7);
  const p = Math.round(random.logUniform(...trial.knobs));
  const budget = Math.max(12, Math.round(p * random.logUniform(...trial.readingsPerKnob)));
  const rig = trial.family(random, p);
  const parameters = rig.start.map((start, i) => ({ name: `x${i}`, min: 0, max: 1, start }));
  const read: Read = (x, used) => {
    if (rig.fails?.(x)) return null;
    const truth = rig.truth(x);
    // Else the sum's rounding would tell apart readings that are meant to be the same.
    const value = Number((truth + rig.error(truth, used / budget, random)).toPrecision(9));
    if (!rig.heat) return { value };
    const heat = rig.heat.truth(x);
    return {
      value,
      outputs: { heat: heat === null ? null : heat + rig.heat.noise * random.normal() },
    };
  };
  const spec = { parameters, budget, seed, method: trial.method, ...rig.spec, ...trial.spec };
  return { rig, read, spec };
}

type Read = (x: Vector, used: number) => { value: number; outputs?: object } | null;

/** Runs one campaign, and holds every report on the way to the truth. */
export function score(trial: Trial, seed: number): Scores {
  const { rig, spec, read } = draw(trial, seed);
  const reports: Report[] = [];
  new Campaign(spec, read).run(Infinity, ({ report }) => reports.push(report));
  const { truth, start, noise } = rig;
  const room = truth(start) - rig.least;
  const gainOf = ({ x }: Report): number => truth(start) - truth(x);
  const says = (code: string, when: (gain: number) => boolean): boolean =>
    reports.some((report) => report.comparison?.code === code && when(gainOf(report)));
  const clear = Math.max(6 * noise, 0.1 * room);
  const last = reports.at(-1)!;
  const covers = (report: Report): boolean =>
    Math.abs(report.loss! - truth(report.x)) <= 2 * report.stderr! + 0.005 * room;
  const valued = rig.drifts ? [] : reports.filter(({ stderr }) => stderr !== undefined);
  const midway = reports[reports.length >> 1];
  const later = gainOf(last) - gainOf(midway);
  const pay = midway.findings?.moreReadingsPay;
  return {
    harmed: reports.some((report) => gainOf(report) < -Math.max(2 * noise, 0.1 * room)),
    fooled: says("better", (gain) => gain <= 0),
    "false worse": says("worse", (gain) => gain >= 0),
    "false none": says("no-gain", (gain) => gain > clear),
    unclaimed: gainOf(last) > clear ? last.comparison?.code !== "better" : undefined,
    "no-gain": Math.abs(gainOf(last)) < noise ? last.comparison?.code === "no-gain" : undefined,
    covered: valued.length > 0 ? mean(valued.map((report) => Number(covers(report)))) : undefined,
    "false pay": pay === true ? later < 0.01 * gainOf(midway) : undefined,
    "false rest": pay === false ? later > Math.max(0.05 * room, noise) : undefined,
    regret: room > 6 * noise ? Math.min(2, 1 - gainOf(last) / room) : undefined,
  };
}

/** The mean of each score, over the runs in which it arose. */
export function meansOf(runs: readonly Scores[]): Record<string, number> {
  const meanOf = (name: string): number =>
    mean(runs.flatMap((run) => (run[name] === undefined ? [] : Number(run[name]))));
  return Object.fromEntries(Object.keys(runs[0]).map((name) => [name, meanOf(name)]));
}

export function printRow(label: string, means: Record<string, number>, isFirst: boolean): void {
  const names = Object.keys(means);
  const line = (first: string, cells: string[]): void =>
    console.log(
      first.padEnd(20) +
        cells.map((cell, i) => ` ${cell}`.padStart(Math.max(12, names[i].length + 1))).join(""),
    );
  if (isFirst) line("", names);
  line(
    label,
    Object.values(means).map((value) => (Number.isNaN(value) ? "-" : value.toFixed(3))),
  );
}
