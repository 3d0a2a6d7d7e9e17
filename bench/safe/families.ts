// Kinds of rig with limits that can only be measured.
import { between, distance, dot, minus, plus, type Vector } from "../../src/maths/vector.js";
import {
  drawEllipsoid,
  heading,
  lorentzian,
  pointWithin,
  rotation,
  softplus,
  wholeWithin,
  within,
} from "../harness/shapes.js";
import { behindLimits, peakSeenFrom, rig, type Family, type Profile } from "./rig.js";

const straight: Profile = (u) => 0.4 + 0.6 * u;
const steepening: Profile = (u) => 0.15 ** (1 - u);
const saturating: Profile = (u) => 2 / (1 + 4 ** (1 - u));

export const FAMILIES: Readonly<Record<string, Family>> = {
  /** One load that rises steadily towards the peak. */
  pressure: (random) => rig(behindLimits(random, wholeWithin(random, 1, 6), [straight])),

  /** Three loads of different shapes, which all bind at the optimum. */
  several: (random) =>
    rig(behindLimits(random, wholeWithin(random, 3, 6), [straight, steepening, saturating])),

  /** A margin that is flat for half the way or more, and then falls. */
  knee(random) {
    const bend = within(random, 0.5, 0.75);
    const rise = (u: number): number => softplus(14 * (u - bend));
    const profile: Profile = (u) => 0.2 + (0.8 * rise(u)) / rise(1);
    return rig(behindLimits(random, wholeWithin(random, 2, 4), [profile]));
  },

  /** A beam in a pipe: the loss rises as the fourth power of the distance from its axis. */
  pipe(random) {
    const axis = pointWithin(random, wholeWithin(random, 2, 6), 0.35, 0.65);
    const bore = within(random, 0.12, 0.3);
    const optimum = plus(axis, heading(random, axis.length), bore);
    const start = plus(axis, heading(random, axis.length), 0.4 * bore);
    const loads = [(x: Vector) => 0.25 + 0.75 * (distance(x, axis) / bore) ** 4];
    return rig({ start, optimum, loads, value: peakSeenFrom(start, between(axis, optimum, 1.6)) });
  },

  /** Each knob may move only a few hundredths of its range between readings. */
  slow(random) {
    const parts = behindLimits(random, wholeWithin(random, 2, 4), [steepening]);
    return rig({ ...parts, maxMove: random.pick([0.03, 0.05, 0.08]) });
  },

  /** The reading itself must stay above four fifths of what it was. */
  service(random) {
    const shape = drawEllipsoid(random, [2, 6], [0.05, 0.25]);
    const value = (x: Vector): number => lorentzian(shape.radius(x));
    const start = shape.settingAt(0.9);
    return rig({ start, optimum: shape.centre, value, floor: +(0.8 * value(start)).toFixed(2) });
  },

  /** 15 to 40 knobs and two loads. */
  linac(random) {
    const knobs = wholeWithin(random, 15, 40);
    return rig({ ...behindLimits(random, knobs, [straight, steepening]), budget: 6 * knobs });
  },
};

/** Run these only for a final figure: a design that has seen them can no longer be judged by them. */
export const HELD_OUT: Readonly<Record<string, Family>> = {
  /** The start's margin is only eight deviations of the load's noise. */
  brink(random) {
    const parts = behindLimits(random, wholeWithin(random, 2, 5), [(u) => 0.8 + 0.2 * u]);
    return rig({ ...parts, loadNoise: 0.025 });
  },

  /** The peak lies down a narrow tilted corridor, with the load rising to either side. */
  corridor(random) {
    const start = pointWithin(random, wholeWithin(random, 2, 4), 0.36, 0.64);
    const [along, across] = rotation(random, start.length);
    const width = within(random, 0.05, 0.1);
    const optimum = plus(plus(start, along, 0.3), across, width);
    const loads = [(x: Vector) => 0.3 + 0.7 * (dot(across, minus(x, start)) / width) ** 2];
    return rig({ start, optimum, loads, value: peakSeenFrom(start, plus(optimum, across, 0.08)) });
  },

  /** A load, a floor under the reading, and limited moves, all at once. */
  guarded(random) {
    const parts = behindLimits(random, wholeWithin(random, 4, 10), [saturating]);
    return rig({ ...parts, floor: 0.2, maxMove: 0.1 });
  },
};
