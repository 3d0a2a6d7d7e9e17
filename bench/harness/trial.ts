import { Random } from "../../src/maths/random.js";
import type { Vector } from "../../src/maths/vector.js";
import { measure, type Observation, type Simulation } from "../../src/plants/plant.js";

/** One run to be made, by any optimizer. */
export interface Trial {
  readonly name: string;
  readonly seed: number;
  readonly spec: Simulation["spec"];
  /** What a peer is charged for a unit of a broken soft constraint. */
  readonly price?: number;
  /** For the peers that ask to be told so. */
  readonly isClean?: boolean;
  /** How many settings are drawn at random before a peer is asked, if not one batch. */
  readonly opening?: number;
  /** `t` runs from 0 to 1 over the budget. */
  measure(x: Vector, t: number, random: Random): Observation | Promise<Observation>;
}

export interface Recommendation {
  /** The number of readings that it rests on. */
  readonly used: number;
  readonly vector: Vector;
  readonly value?: number;
  readonly stderr?: number;
  readonly isBetter?: boolean;
}

/** What an optimizer did. Every score is worked out from this. */
export interface Run {
  readonly points: readonly Vector[];
  /** In order of time; the last is the answer. */
  readonly estimates: readonly Recommendation[];
  /** The settings recommended at the end, with several objectives. */
  readonly front?: readonly Vector[];
  /** Of processor time. */
  readonly seconds: number;
}

export function trialOf(name: string, plant: Simulation, seed: number): Trial {
  const { spec, price } = plant;
  return { name, seed, spec, price, measure: (x, t, random) => measure(plant, x, t, random) };
}

/** The same seed gives every optimizer the same stream of noise. */
export const noiseFor = (seed: number): Random => new Random(seed, 0x5eed);

export const answerOf = (run: Pick<Run, "estimates">): Vector => run.estimates.at(-1)!.vector;
export const msPerPoint = (run: Run): number => (1000 * run.seconds) / run.points.length;
