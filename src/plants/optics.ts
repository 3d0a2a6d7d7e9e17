import { Random } from "../maths/random.js";
import { dot, mean, minus, range, times, type Vector } from "../maths/vector.js";
import { gaussianNoise, numbered, type Plant } from "./plant.js";

const ALIGNED = [310, -240, -420, 350];

/** Overlap of a beam with a fibre's mode. In each plane, two mirrors set its offset and its angle together. */
function coupled(x: Vector, aligned: Vector = ALIGNED): number {
  const [x1, y1, x2, y2] = minus(x, aligned);
  const misses = [(x1 + 0.7 * x2) / 380, (y1 + 0.7 * y2) / 380, x2 / 750, y2 / 750];
  return 0.8 * Math.exp(-dot(misses, misses));
}

const photodiode: Plant["noise"] = (power, random) =>
  power * (1 + 0.025 * random.normal()) + 0.004 * random.normal();

export const coupling: Plant = {
  about: "Light steered into a fibre by two mirrors; the noise grows with the signal",
  spec: {
    goal: "maximize",
    budget: 100,
    parameters: numbered("screw", 4, () => ({
      min: -1000,
      max: 1000,
      step: 1,
      start: 0,
      unit: "steps",
    })),
  },
  optimum: ALIGNED,
  truth: (x) => ({ value: coupled(x) }),
  noise: photodiode,
};

export const glitchy: Plant = {
  ...coupling,
  about: "The fibre, with one reading in fifteen a dropout or a spike",
  noise(power, random, t) {
    if (random.uniform() > 1 / 15) return photodiode(power, random, t);
    return random.uniform() < 0.5 ? 0 : 1 + 4 * random.uniform();
  },
};

export const drifting: Plant = {
  ...coupling,
  about: "The fibre, while daylight on the detector fades away",
  noise: (power, random, t) => photodiode(power, random, t) + 0.5 * (1 - t) ** 2,
};

const alignedAt = (t: number): Vector =>
  ALIGNED.map((value, i) => value + 180 * Math.sin(3 * t + 1.7 * i) - 180 * Math.sin(1.7 * i));

export const wandering: Plant = {
  ...coupling,
  about: "The fibre, while the room's temperature carries the best setting along an arc",
  spec: { ...coupling.spec, budget: 300, track: true },
  optimum: alignedAt(1).map(Math.round),
  truth: (x, t) => ({ value: coupled(x, alignedAt(t)) }),
};

const PINHOLE = [0.42, -0.3, 0.25];

export const pinhole: Plant = {
  about: "A beam through a pinhole: a narrow peak on a flat floor, out of sight of the start",
  spec: {
    goal: "maximize",
    budget: 120,
    parameters: numbered("stage", 3, () => ({ min: -1, max: 1, start: 0, unit: "mm" })),
  },
  optimum: PINHOLE,
  truth(x) {
    const miss = times(minus(x, PINHOLE), [1 / 0.22, 1 / 0.22, 1 / 0.5]);
    return { value: 0.05 + Math.exp(-dot(miss, miss)) };
  },
  noise: gaussianNoise(0.01),
};

const MODES = [
  { height: 1, at: [0.75, 0.25, 0.7], width: 0.22 },
  { height: 0.7, at: [0.25, 0.35, 0.3], width: 0.28 },
  { height: 0.55, at: [0.5, 0.85, 0.5], width: 0.25 },
];

export const modes: Plant = {
  about: "A laser cavity with three modes; the start lies beside a weak one",
  spec: {
    goal: "maximize",
    budget: 120,
    parameters: numbered("mount", 3, () => ({ min: 0, max: 1, start: 0.12 })),
  },
  optimum: [0.74889, 0.25037, 0.69911],
  truth(x) {
    const powers = MODES.map(
      ({ height, at, width }) => height * Math.exp(-dot(minus(x, at), minus(x, at)) / width ** 2),
    );
    return { value: powers.reduce((total, power) => total + power) };
  },
  noise: gaussianNoise(0.02),
};

/** A deformable mirror whose actuators differ in strength, and each drag their neighbours. */
export function deformableMirror(actuators: number, budget: number): Plant {
  const random = new Random(actuators);
  const flat = range(actuators).map(() => 120 * (random.uniform() - 0.5));
  const strength = range(actuators).map(() => random.logUniform(0.6, 1.6) / 42);
  return {
    about: `A deformable mirror with ${actuators} actuators, set for the sharpest focus`,
    spec: {
      goal: "maximize",
      budget,
      parameters: numbered("v", actuators, () => ({ min: -100, max: 100, start: 0, unit: "V" })),
    },
    optimum: flat,
    truth(x) {
      const own = times(minus(x, flat), strength);
      const phase = own.map((push, i) => push + 0.25 * (own.at(i - 1)! + own[(i + 1) % actuators]));
      return { value: Math.exp(-mean(times(phase, phase))) };
    },
    noise: gaussianNoise(0.006),
  };
}
