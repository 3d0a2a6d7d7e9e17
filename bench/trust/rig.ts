import type { Random } from "../../src/maths/random.js";
import type { Vector } from "../../src/maths/vector.js";
import { gaussianNoise, type Plant } from "../../src/plants/plant.js";
import { knobsFrom, type Ellipsoid } from "../harness/shapes.js";

export interface TrustRig extends Plant {
  /** The standard deviation of a typical reading. */
  readonly sd: number;
  /** Its baseline moves, so no one value is the true one. */
  readonly drifts?: boolean;
}

export type Family = (random: Random) => TrustRig;

interface Parts {
  start: Vector;
  optimum: Vector;
  value(x: Vector): number;
  budget: number;
  sd: number;
  goal?: "minimize" | "maximize";
  noise?: Plant["noise"];
  step?: number;
  drifts?: boolean;
}

export function rig(parts: Parts): TrustRig {
  const { start, optimum, value, budget, sd, step, drifts } = parts;
  const { goal = "maximize", noise = gaussianNoise(sd) } = parts;
  return {
    about: "A rig drawn at random",
    spec: { goal, budget, parameters: knobsFrom(start, { step }) },
    truth: (x) => ({ value: value(x) }),
    ...{ optimum, noise, sd, drifts },
  };
}

/** A reading that depends on the radius alone and is best at 0, with a budget of 8 + 7 a knob. */
export function radial(shape: Ellipsoid, profile: (radius: number) => number, from: number) {
  return {
    start: shape.settingAt(from),
    optimum: shape.centre,
    value: (x: Vector) => profile(shape.radius(x)),
    budget: 8 + 7 * shape.centre.length,
  };
}
