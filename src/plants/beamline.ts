import { range, type Vector } from "../maths/vector.js";
import { numbered, type Plant } from "./plant.js";

const EMITTANCE = 1;

/** The beam's variance on the screen in one plane, after thin lenses a metre apart. */
function spotVariance(strengths: Vector, sign: number): number {
  let [size, tilt, spread] = [4 * EMITTANCE, 0, EMITTANCE / 4];
  const drift = (length: number): void => {
    size += 2 * length * tilt + length ** 2 * spread;
    tilt += length * spread;
  };
  for (const strength of strengths) {
    const kick = -sign * strength;
    spread += 2 * kick * tilt + kick ** 2 * size;
    tilt += kick * size;
    drift(1);
  }
  drift(1);
  return size;
}

export const quadrupoles: Plant = {
  about: "Five quadrupoles that focus a beam; a poor setting reads a hundred times the best",
  spec: {
    goal: "minimize",
    budget: 150,
    parameters: numbered("k", 5, (i) => ({
      min: i % 2 ? -1.2 : 0,
      max: i % 2 ? 0 : 1.2,
      start: i % 2 ? -0.2 : 0.2,
      unit: "1/m",
    })),
  },
  optimum: [1.2, 0, 0.66628, -1.1144, 1.0567],
  truth: (x) => ({ value: Math.sqrt(spotVariance(x, 1) + spotVariance(x, -1)) }),
  noise: (size, random) => size * (1 + 0.03 * random.normal()),
};

const CORRECTORS = 16;
const MONITORS = 24;
const TUNE = 3.3;
const STRAY_KICKS = range(CORRECTORS).map((i) => 0.55 * Math.sin(2.4 * i + 0.5));

/** The closed orbit that a unit kick at one corrector makes at one monitor. */
function response(monitor: number, corrector: number): number {
  const apart = Math.abs(monitor / MONITORS - (corrector + 0.3) / CORRECTORS);
  return Math.cos(2 * Math.PI * TUNE * (apart - 0.5));
}

export const orbit: Plant = {
  about: "Sixteen correctors that centre a storage ring's orbit, judged by its beam loss alone",
  spec: {
    goal: "minimize",
    budget: 400,
    parameters: numbered("kick", CORRECTORS, () => ({ min: -1, max: 1, start: 0, unit: "mrad" })),
  },
  optimum: STRAY_KICKS,
  truth(x) {
    const offsets = range(MONITORS).map((m) =>
      x.reduce((total, kick, c) => total + response(m, c) * (kick - STRAY_KICKS[c]), 0),
    );
    return { value: 1 + offsets.reduce((total, offset) => total + offset ** 2, 0) / MONITORS };
  },
  noise: (loss, random) => loss * (1 + 0.01 * random.normal()),
};
