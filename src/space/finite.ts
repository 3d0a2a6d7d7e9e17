import { range, type Vector } from "../maths/vector.js";
import type { Axis } from "./axis.js";
import type { Rule } from "./formula/compile.js";
import type { Rules } from "./rules.js";

/** How many values may be tried for each setting that may be listed, where rules thin them out. */
const TRIES_PER_SETTING = 50;
const LEAST_TRIES = 200_000;

const lists = new WeakMap<Rules, Map<number, readonly Vector[] | undefined>>();

/**
 * Every feasible setting, if each knob has only so many values and at most `most` settings are
 * feasible. A context has its value at the start.
 */
export function listFeasible(space: Rules, most: number): readonly Vector[] | undefined {
  const known = lists.get(space) ?? new Map();
  lists.set(space, known);
  if (!known.has(most)) known.set(most, enumerate(space, most));
  return known.get(most);
}

function enumerate(space: Rules, most: number): Vector[] | undefined {
  let tries = Math.max(LEAST_TRIES, TRIES_PER_SETTING * most);
  const values: Vector[] = [];
  for (const [i, axis] of space.axes.entries()) {
    const own = axis.isContext ? [space.start[i]] : valuesOf(axis, tries);
    if (!own) return undefined;
    values.push(own);
    tries -= own.length;
  }
  // Each rule is asked as soon as its last parameter has a value.
  const due = space.axes.map((): Rule[] => []);
  for (const rule of space.constraints) due[Math.max(0, ...rule.variables)].push(rule);

  const settings: Vector[] = [];
  const x = [...space.start];
  const fillFrom = (i: number): boolean => {
    if (i === x.length) return settings.push([...x]) <= most;
    return values[i].every((value) => {
      x[i] = value;
      if (values[i].length > 1 && --tries < 0) return false;
      return due[i].every((rule) => space.holds(rule, x)) ? fillFrom(i + 1) : true;
    });
  };
  return fillFrom(0) ? settings : undefined;
}

function valuesOf({ levels, grid, low, high }: Axis, most: number): Vector | undefined {
  if (levels) return levels;
  if (low === high) return [low];
  const steps = grid ? grid.index(high) - grid.index(low) : Infinity;
  return steps < most ? range(steps + 1).map((k) => grid!.shifted(low, k)) : undefined;
}
