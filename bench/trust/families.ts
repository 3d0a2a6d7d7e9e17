// Kinds of rig that work already, as most do when someone first tunes them.
import { distance, minBy, range, sum, type Vector } from "../../src/maths/vector.js";
import {
  drawEllipsoid,
  ellipsoid,
  gaussian,
  lorentzian,
  pointWithin,
  wholeWithin,
  within,
} from "../harness/shapes.js";
import { radial, rig, type Family } from "./rig.js";

export const FAMILIES: Readonly<Record<string, Family>> = {
  /** A resonance a few hundredths of the range wide. */
  resonance(random) {
    const shape = drawEllipsoid(random, [1, 4], [0.015, 0.08]);
    const sd = random.logUniform(0.004, 0.025);
    return rig({ ...radial(shape, lorentzian, within(random, 0.7, 1.6)), sd });
  },

  /** One knob across a slit's diffraction pattern; the start may be on a side lobe. */
  slit(random) {
    const shape = drawEllipsoid(random, [1, 1], [0.08, 0.25]);
    const lobes = (r: number): number => (r > 0 ? Math.sin(Math.PI * r) / (Math.PI * r) : 1) ** 2;
    return rig({ ...radial(shape, lobes, within(random, 0.3, 1.6)), budget: 20, sd: 0.008 });
  },

  /** One reading in twelve is a spike or a dropout. */
  spikes(random) {
    const shape = drawEllipsoid(random, [2, 5], [0.12, 0.35]);
    return rig({
      ...radial(shape, gaussian, within(random, 0.8, 1.5)),
      sd: 0.015,
      noise: (value, r) =>
        r.below(12) > 0 ? value + 0.015 * r.normal() : r.pick([0, within(r, 1.2, 4)]),
    });
  },

  /** The baseline climbs or sinks by 5 to 15 deviations. Half of these start at their best. */
  drift(random) {
    const shape = drawEllipsoid(random, [2, 4], [0.15, 0.4]);
    const change = random.sign() * within(random, 0.1, 0.3);
    return rig({
      ...radial(shape, gaussian, random.pick([0, 1.2])),
      sd: 0.02,
      drifts: true,
      noise: (value, r, t) => value + change * t + 0.02 * r.normal(),
    });
  },

  /** A bowl under Student's noise with three degrees of freedom. */
  tails(random) {
    const shape = drawEllipsoid(random, [2, 6], [0.1, 0.3]);
    return rig({
      ...radial(shape, (r) => 3 + r ** 2, 1),
      goal: "minimize",
      sd: 0.05,
      noise: (value, r) =>
        value + (0.05 * r.normal()) / Math.hypot(r.normal(), r.normal(), r.normal()),
    });
  },

  /** A counter, whose noise grows as the root of the count. */
  counts(random) {
    const shape = drawEllipsoid(random, [2, 7], [0.1, 0.3]);
    const peak = random.logUniform(400, 10_000);
    return rig({
      ...radial(shape, (r) => 5 + peak * gaussian(r), within(random, 1, 2)),
      sd: Math.sqrt(peak / 2),
      noise: (count, r) => Math.max(0, Math.round(count + Math.sqrt(count) * r.normal())),
    });
  },

  /** A tilted valley, ten to thirty times as long as it is wide. Half have clean readings. */
  ridge(random) {
    const [knobs, aspect] = [wholeWithin(random, 2, 5), random.logUniform(10, 30)];
    const widths = range(knobs).map((k) => 0.35 / aspect ** (k / (knobs - 1)));
    const parts = radial(ellipsoid(random, widths), (r) => r ** 2, 1);
    return rig({ ...parts, goal: "minimize", sd: random.pick([0, 0.02]) });
  },

  /** Flat on top and all round, with the start on the flank between. */
  plateau(random) {
    const shape = drawEllipsoid(random, [2, 5], [0.12, 0.3]);
    const mesa = (r: number): number => 80 / (1 + r ** 10);
    return rig({ ...radial(shape, mesa, within(random, 0.95, 1.2)), sd: 1.5 });
  },

  /** Every knob helps up to one of its bounds, less and less. */
  corner(random) {
    const optimum = range(wholeWithin(random, 2, 8)).map(() => random.below(2));
    const weights = optimum.map(() => random.logUniform(0.2, 1));
    const value = (x: Vector): number =>
      sum(x.map((v, i) => weights[i] * Math.tanh(2 - 2 * Math.abs(v - optimum[i])))) / sum(weights);
    const start = pointWithin(random, optimum.length, 0.3, 0.7);
    return rig({ start, optimum, value, budget: 8 + 5 * start.length, sd: 0.008 });
  },

  /** Knobs with 6 to 21 positions each. */
  grid(random) {
    const steps = random.pick([5, 10, 20]);
    const snapped = (x: Vector): Vector => x.map((v) => Math.round(v * steps) / steps);
    const centre = snapped(pointWithin(random, wholeWithin(random, 2, 6), 0.2, 0.8));
    const shape = ellipsoid(random, pointWithin(random, centre.length, 0.15, 0.4), centre);
    const parts = radial(shape, gaussian, 1.3);
    return rig({ ...parts, start: snapped(parts.start), step: 1 / steps, sd: 0.02 });
  },

  /** 15 to 60 knobs, a few of which matter most, and four readings for each. */
  crowd(random) {
    const optimum = pointWithin(random, wholeWithin(random, 15, 60), 0.3, 0.7);
    const widths = random.shuffled(optimum.map((_, k) => (k + 1) ** 0.7));
    const start = optimum.map((v) => v + within(random, -0.15, 0.15));
    const first = distance(start, optimum, widths);
    const value = (x: Vector): number => gaussian((1.2 * distance(x, optimum, widths)) / first);
    return rig({ start, optimum, value, budget: 4 * start.length, sd: 0.01 });
  },

  /** The start is beside the lower of two peaks. */
  twin(random) {
    const near = drawEllipsoid(random, [2, 3], [0.08, 0.16]);
    const knobs = near.centre.length;
    const places = range(4).map(() => pointWithin(random, knobs, 0.1, 0.9));
    const optimum = minBy(places, (x) => -near.radius(x));
    const far = ellipsoid(random, pointWithin(random, knobs, 0.1, 0.2), optimum);
    const value = (x: Vector): number =>
      Math.max(0.55 * gaussian(near.radius(x)), gaussian(far.radius(x)));
    return rig({ start: near.settingAt(0.8), optimum, value, budget: 18 * knobs, sd: 0.012 });
  },

  /** Nothing beats the start. */
  aligned(random) {
    const shape = drawEllipsoid(random, [1, 6], [0.05, 0.6]);
    return rig({ ...radial(shape, lorentzian, 0), sd: random.logUniform(0.01, 0.06) });
  },

  /** The reading is noise alone. */
  dead(random) {
    return rig({ ...radial(drawEllipsoid(random, [1, 6], [1, 1]), () => -7, 0), sd: 0.3 });
  },
};
