import { dot, mean, minus, range, sum, type Vector } from "../../src/maths/vector.js";
import {
  anywhere,
  FAMILIES,
  HELD_OUT,
  inMiddle,
  rigOf,
  well,
  within,
  withDrift,
  withSpikes,
} from "./rigs.js";
import type { Family } from "./rigs.js";

/** A pair moves a rig of many knobs less, so the noise shrinks with it. Else nothing could be gained. */
const quieter =
  (family: Family): Family =>
  (random, p) => {
    const rig = family(random, p);
    return { ...rigOf(rig, (2 * rig.noise) / Math.sqrt(p)), fails: rig.fails };
  };

const [bowl, peak] = [FAMILIES.bowl, FAMILIES.peak].map(quieter);

/** The families that the sweeps were designed on. */
export const MANY_KNOBS: Record<string, Family> = {
  bowl,
  peak,
  /** Wide in each knob, and yet a pair that moves them all falls off it. */
  narrow: quieter((random, p) => well(random, p, random.logUniform(0.03, 0.3), 0.5)),
  uneven: quieter((random, p) => {
    const [optimum, start] = [inMiddle(random, p), anywhere(random, p)];
    const stiffness = range(p).map(() => random.logUniform(1, 30));
    const truth = (x: Vector): number => sum(x.map((v, i) => stiffness[i] * (v - optimum[i]) ** 2));
    return rigOf({ start, truth, least: 0 }, 0.01 * truth(start));
  }),
  coupled: quieter(HELD_OUT.coupled),
  "few matter": quieter((random, p) => {
    const rig = well(random, 6, within(random, 0.15, 0.3), 0.5);
    const start = [...rig.start, ...inMiddle(random, p - 6)];
    return { ...rig, start, truth: (x) => rig.truth(x.slice(0, 6)) };
  }),
  "one stiff way": quieter((random, p) => {
    const [optimum, start] = [inMiddle(random, p), anywhere(random, p)];
    const truth = (x: Vector): number => {
      const off = minus(x, optimum);
      return dot(off, off) + 10 * p * mean(off) ** 2;
    };
    return rigOf({ start, truth, least: 0 }, 0.01 * truth(start));
  }),
  pressed: quieter(FAMILIES.pressed),
  noisy: FAMILIES.bowl,
  /** Run five times as long. */
  long: FAMILIES.bowl,
  /** All that can be gained is a few times the noise. */
  faint(random, p) {
    const rig = FAMILIES.bowl(random, p);
    return rigOf(rig, rig.truth(rig.start) / 6.5);
  },
  spikes: (random, p) => withSpikes(peak(random, p)),
  /** An interlock on two knobs, just beyond the optimum. */
  interlock: quieter((random, p) => {
    const optimum = inMiddle(random, p);
    const start = optimum.map((value) => value - within(random, 0.1, 0.3));
    const truth = (x: Vector): number => dot(minus(x, optimum), minus(x, optimum));
    const fails = (x: Vector): boolean => x[0] > optimum[0] + 0.02 || x[1] > optimum[1] + 0.02;
    return { ...rigOf({ start, truth, least: 0 }, 0.02 * truth(start)), fails };
  }),
  /** Readings fail where the knobs are high on the whole, just beyond the optimum. */
  cliff: quieter((random, p) => {
    const optimum = inMiddle(random, p);
    const start = optimum.map((value) => value - within(random, 0.1, 0.3));
    const truth = (x: Vector): number => dot(minus(x, optimum), minus(x, optimum));
    const fails = (x: Vector): boolean => mean(x) > mean(optimum) + 0.005;
    return { ...rigOf({ start, truth, least: 0 }, 0.02 * truth(start)), fails };
  }),
  tuned: FAMILIES.tuned,
  "tuned, spikes": FAMILIES["tuned, spikes"],
  "tuned, drift": FAMILIES["tuned, drift"],
};

/** Kept aside, to check on. */
export const MANY_KNOBS_HELD_OUT: Record<string, Family> = {
  cusp: quieter(HELD_OUT.cusp),
  corner: quieter(FAMILIES.corner),
  "peak, drift": (random, p) => withDrift(peak(random, p), random.sign() * 100),
  "shot noise": HELD_OUT["shot noise"],
  "coarse meter": HELD_OUT["coarse meter"],
  "heavy tails": HELD_OUT["heavy tails"],
  unplugged: FAMILIES.unplugged,
  "tuned, on a bound": FAMILIES["tuned, on a bound"],
};
