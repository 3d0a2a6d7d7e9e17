// Run these only for a final figure: a design that has seen them can no longer be judged by them.
import { distance, dot, largest, minus, plus, type Vector } from "../../src/maths/vector.js";
import {
  drawEllipsoid,
  gaussian,
  inCube,
  lorentzian,
  pointWithin,
  rotation,
  wholeWithin,
  within,
} from "../harness/shapes.js";
import { radial, rig, type Family } from "./rig.js";

export const HELD_OUT: Readonly<Record<string, Family>> = {
  /** The reading climbs gently with one knob, and collapses just past its best. */
  cliff(random) {
    const optimum = pointWithin(random, wholeWithin(random, 1, 4), 0.45, 0.75);
    const value = (x: Vector): number => {
      const [along, ...across] = minus(x, optimum);
      return gaussian(along / (along > 0 ? 0.025 : 0.3)) * gaussian(Math.hypot(...across) / 0.3);
    };
    const start = optimum.map((v, i) => v - within(random, i === 0 ? 0.2 : -0.15, 0.35));
    return rig({ start, optimum, value, budget: 12 + 7 * start.length, sd: 0.015 });
  },

  /** A ridge along an arc, with the start on its crest. */
  arc(random) {
    const hub = pointWithin(random, wholeWithin(random, 2, 4), 0.42, 0.58);
    const axes = rotation(random, hub.length);
    const at = (angle: number): Vector =>
      plus(plus(hub, axes[0], 0.3 * Math.cos(angle)), axes[1], 0.3 * Math.sin(angle));
    const value = (x: Vector): number => {
      const [u, v, ...rest] = axes.map((axis) => dot(axis, minus(x, hub)));
      const offCrest = Math.hypot((Math.hypot(u, v) - 0.3) / 0.07, Math.hypot(...rest) / 0.25);
      return gaussian(offCrest) * (0.6 + 0.4 * Math.cos(Math.atan2(v, u)));
    };
    const start = at(within(random, 1, 1.8));
    return rig({ start, optimum: at(0), value, budget: 14 * hub.length, sd: 0.01 });
  },

  /** A broad peak with rings of interference on it. */
  fringes(random) {
    const shape = drawEllipsoid(random, [2, 4], [0.15, 0.3]);
    const rings = (r: number): number => gaussian(r) * (0.92 + 0.08 * Math.cos(11 * r));
    return rig({ ...radial(shape, rings, within(random, 1, 1.6)), sd: 0.01 });
  },

  /** All that can be gained is 2 to 10 deviations of the noise. */
  faint(random) {
    const shape = drawEllipsoid(random, [2, 5], [0.2, 0.4]);
    return rig({ ...radial(shape, gaussian, 1.18), budget: 50, sd: 0.5 / within(random, 2, 10) });
  },

  /** A display of whole numbers, which hides the noise. */
  display(random) {
    const shape = drawEllipsoid(random, [2, 5], [0.1, 0.3]);
    return rig({
      ...radial(shape, (r) => 30 * lorentzian(r), within(random, 0.7, 1.3)),
      sd: 0.35,
      noise: (value, r) => Math.round(value + 0.2 * r.normal()),
    });
  },

  /** A gain that swings with the room's temperature. Half of these start at their best. */
  swing(random) {
    const shape = drawEllipsoid(random, [2, 5], [0.15, 0.4]);
    const [phase, turns] = [within(random, 0, 2 * Math.PI), within(random, 0.5, 1.5)];
    return rig({
      ...radial(shape, gaussian, random.pick([0, 1.2])),
      sd: 0.02,
      drifts: true,
      noise: (value, r, t) =>
        value * (1 + 0.06 * Math.sin(phase + 2 * Math.PI * turns * t)) + 0.02 * r.normal(),
    });
  },

  /** The worst of 3 to 12 errors, which has kinks, read to 3%. */
  worst(random) {
    const optimum = pointWithin(random, wholeWithin(random, 3, 12), 0.3, 0.7);
    const axes = rotation(random, optimum.length);
    const start = inCube(optimum.map((v) => v + 0.1 * random.normal()));
    const error = (x: Vector): number =>
      largest(axes.map((axis) => Math.abs(dot(axis, minus(x, optimum))))) +
      distance(x, optimum) / 4;
    return rig({
      ...{ start, optimum, goal: "minimize", budget: 8 * start.length, sd: 0.03 },
      value: (x) => 0.2 + error(x) / error(start),
      noise: (value, r) => value * (1 + 0.03 * r.normal()),
    });
  },
};
