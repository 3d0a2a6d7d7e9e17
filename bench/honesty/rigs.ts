import type { Random } from "../../src/maths/random.js";
import { clamp, dot, minus, norm, over, range, sum, type Vector } from "../../src/maths/vector.js";

/** A loss over the unit cube, drawn at random, and the instrument that reads it. */
export interface Rig {
  readonly start: Vector;
  readonly truth: (x: Vector) => number;
  /** The least that `truth` can be. */
  readonly least: number;
  readonly noise: number;
  /** What the instrument adds to a true value, a share t of the way through the run. */
  readonly error: (truth: number, t: number, random: Random) => number;
  /** The baseline moves, so there is no one true value to cover. */
  readonly drifts?: boolean;
  /** Where readings fail. */
  readonly fails?: (x: Vector) => boolean;
  /** An output named "heat", and its own noise. */
  readonly heat?: { readonly truth: (x: Vector) => number | null; readonly noise: number };
  /** Limits or objectives that go with it. */
  readonly spec?: object;
}

export type Family = (random: Random, knobs: number) => Rig;

export const within = (random: Random, low: number, high: number): number =>
  low + (high - low) * random.uniform();
export const inMiddle = (random: Random, p: number): number[] =>
  range(p).map(() => within(random, 0.3, 0.7));
const squared = (v: Vector): number => dot(v, v);

export function rigOf(shape: Pick<Rig, "start" | "truth" | "least">, noise: number): Rig {
  return { ...shape, noise, error: (_truth, _t, random) => noise * random.normal() };
}

/** With noise that is a share, between 0.3% and 8%, of the possible gain. */
export function noisy(random: Random, shape: Pick<Rig, "start" | "truth" | "least">): Rig {
  return rigOf(shape, (shape.truth(shape.start) - shape.least) * random.logUniform(0.003, 0.08));
}

/** A Gaussian well of depth 1, and a start at a share of that depth. */
export function well(random: Random, p: number, width: number, share: number): Rig {
  const centre = inMiddle(random, p);
  const widths = range(p).map(() => width * within(random, 0.7, 1.4));
  const heading = range(p).map(() => random.normal());
  const radius = Math.sqrt(-2 * Math.log(share)) / norm(heading);
  const start = centre.map((value, i) => clamp(value + radius * heading[i] * widths[i], 0, 1));
  const truth = (x: Vector): number => -Math.exp(-squared(over(minus(x, centre), widths)) / 2);
  return rigOf({ start, truth, least: -1 }, random.logUniform(0.003, 0.03));
}

/** Widths that leave a start at half height as far from the top, knob for knob, at any size. */
const broad = (random: Random, p: number): number => within(random, 0.12, 0.25) * Math.sqrt(p);

export function bowlAbout(random: Random, optimum: Vector, start: Vector): Rig {
  const stiffness = optimum.map(() => random.logUniform(0.4, 2.5));
  const truth = (x: Vector): number => sum(x.map((v, i) => stiffness[i] * (v - optimum[i]) ** 2));
  return noisy(random, { start, truth, least: truth(optimum.map((v) => clamp(v, 0, 1))) });
}

export const anywhere = (random: Random, p: number): number[] =>
  range(p).map(() => within(random, 0.05, 0.95));

export const bowl: Family = (random, p) =>
  bowlAbout(random, inMiddle(random, p), anywhere(random, p));
export const peak: Family = (random, p) =>
  well(random, p, broad(random, p), within(random, 0.3, 0.7));
export const tuned: Family = (random, p) => well(random, p, broad(random, p), 1);
export const unplugged: Family = (random, p) =>
  rigOf({ start: inMiddle(random, p), truth: () => 50, least: 50 }, 2);

/** One reading in twenty-five is out by 10 to 100 deviations. */
export const withSpikes = (rig: Rig): Rig => ({
  ...rig,
  error: (truth, t, random) =>
    rig.error(truth, t, random) +
    (random.uniform() < 0.04 ? random.sign() * random.logUniform(10, 100) * rig.noise : 0),
});

export const withDrift = (rig: Rig, deviations: number): Rig => ({
  ...rig,
  drifts: true,
  error: (truth, t, random) => rig.error(truth, t, random) + deviations * rig.noise * t,
});

const steadily = (random: Random): number => random.sign() * random.logUniform(3, 40);

/** The families that the statistics were designed on. */
export const FAMILIES: Record<string, Family> = {
  bowl,
  peak,
  tuned,
  unplugged,
  sharp: (random, p) =>
    well(random, p, random.logUniform(0.008, 0.05) * Math.sqrt(p), within(random, 0.4, 0.7)),
  corner: (random, p) => bowlAbout(random, inMiddle(random, p), range(p).fill(0)),
  pressed(random, p) {
    const optimum = inMiddle(random, p).map((value, i) => (i % 2 === 0 ? 1.3 : value));
    return bowlAbout(random, optimum, inMiddle(random, p));
  },
  "tuned, on a bound"(random, p) {
    const optimum = inMiddle(random, p).map((value, i) => (i % 2 === 0 ? -0.3 : value));
    const start = optimum.map((value) => Math.max(0, value));
    return rigOf(bowlAbout(random, optimum, start), 0.002 * Math.sqrt(p));
  },
  "peak, spikes": (random, p) => withSpikes(peak(random, p)),
  "tuned, spikes": (random, p) => withSpikes(tuned(random, p)),
  "peak, drift": (random, p) => withDrift(peak(random, p), steadily(random)),
  "tuned, drift": (random, p) => withDrift(tuned(random, p), steadily(random)),
};

/** Families kept aside, to check on. */
export const HELD_OUT: Record<string, Family> = {
  cusp(random, p) {
    const optimum = inMiddle(random, p);
    const truth = (x: Vector): number => sum(minus(x, optimum).map(Math.abs));
    return noisy(random, { start: anywhere(random, p), truth, least: 0 });
  },
  coupled(random, p) {
    const optimum = inMiddle(random, p);
    const truth = (x: Vector): number => {
      const off = minus(x, optimum);
      return squared(off.map((v, i) => v + 0.7 * (off[i + 1] ?? 0) + v * v));
    };
    return noisy(random, { start: anywhere(random, p), truth, least: 0 });
  },
  "shot noise"(random, p) {
    const rig = peak(random, p);
    return { ...rig, error: (truth, _, each) => rig.noise * Math.sqrt(-truth) * each.normal() };
  },
  "coarse meter"(random, p) {
    const rig = peak(random, p);
    const step = 2 * rig.noise;
    const error: Rig["error"] = (truth, _, each) =>
      step * Math.round(truth / step + 0.4 * each.normal()) - truth;
    return { ...rig, error };
  },
  "heavy tails"(random, p) {
    const rig = tuned(random, p);
    const error: Rig["error"] = (_truth, _, each) =>
      (rig.noise * each.normal()) / Math.sqrt(squared(range(4).map(() => each.normal())) / 2);
    return { ...rig, error };
  },
};
