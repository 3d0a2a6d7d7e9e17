// What randomly drawn rigs are made of. Their knobs all run from 0 to 1.
import type { Random } from "../../src/maths/random.js";
import { clamp, dot, minus, norm, plus, range, scaled } from "../../src/maths/vector.js";
import type { Vector } from "../../src/maths/vector.js";
import { numbered } from "../../src/plants/plant.js";

export const within = (random: Random, low: number, high: number): number =>
  low + (high - low) * random.uniform();

export const wholeWithin = (random: Random, low: number, high: number): number =>
  low + random.below(high - low + 1);

export const pointWithin = (random: Random, knobs: number, low: number, high: number): Vector =>
  range(knobs).map(() => within(random, low, high));

export const normalized = (v: Vector): Vector => scaled(v, 1 / norm(v));

export const heading = (random: Random, knobs: number): Vector =>
  normalized(range(knobs).map(() => random.normal()));

export const inCube = (x: Vector): Vector => x.map((value) => clamp(value, 0, 1));

export const knobsFrom = (start: Vector, rest: { step?: number; maxMove?: number } = {}) =>
  numbered("x", start.length, (i) => ({ min: 0, max: 1, start: start[i], ...rest }));

/** Directions at right angles to each other, by Gram and Schmidt. */
export function rotation(random: Random, knobs: number): Vector[] {
  const axes: Vector[] = [];
  while (axes.length < knobs) {
    const drawn = heading(random, knobs);
    axes.push(normalized(axes.reduce((v, axis) => plus(v, axis, -dot(v, axis)), drawn)));
  }
  return axes;
}

/** A tilted ellipsoid about a centre. */
export interface Ellipsoid {
  readonly centre: Vector;
  /** The distance from the centre, in widths. */
  radius(x: Vector): number;
  /** A random setting at that radius, or nearer where the bounds are in the way. */
  settingAt(radius: number): Vector;
}

export function ellipsoid(random: Random, widths: Vector, centre?: Vector): Ellipsoid {
  const middle = centre ?? pointWithin(random, widths.length, 0.25, 0.75);
  const axes = rotation(random, widths.length);
  return {
    centre: middle,
    radius: (x) => norm(axes.map((axis, k) => dot(axis, minus(x, middle)) / widths[k])),
    settingAt(radius) {
      const shares = heading(random, widths.length);
      return inCube(
        axes.reduce((x, axis, k) => plus(x, axis, radius * shares[k] * widths[k]), middle),
      );
    },
  };
}

/** An ellipsoid whose number of knobs and widths are drawn from these ranges. */
export function drawEllipsoid(
  random: Random,
  knobs: readonly [number, number],
  widths: readonly [number, number],
): Ellipsoid {
  const count = wholeWithin(random, ...knobs);
  return ellipsoid(
    random,
    range(count).map(() => random.logUniform(...widths)),
  );
}

export const gaussian = (radius: number): number => Math.exp(-(radius ** 2) / 2);
export const lorentzian = (radius: number): number => 1 / (1 + radius ** 2);
export const softplus = (u: number): number => Math.max(u, 0) + Math.log1p(Math.exp(-Math.abs(u)));
