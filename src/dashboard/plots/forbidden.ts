import { clamp, range, sum, type Vector } from "../../maths/vector.js";
import { evaluate } from "../../space/formula/evaluate.js";
import { gapOf, partsOf, variablesOf } from "../../space/formula/tree.js";
import type { Rule } from "../../space/rules.js";
import { valueAlong, type Box, type Place, type Scale, type Scales } from "../chart/scale.js";

/** Two knobs that vary, by their places in a vector, and the values of all the others. */
export interface Slice {
  readonly across: number;
  readonly up: number;
  readonly through: Vector;
}

const SAMPLES_PER_COLUMN = 24;
const BISECTIONS = 5;
const COLUMNS = { fewest: 24, most: 400 };
/** Terms to evaluate for one picture. Long formulas get a coarser one, rather than a frozen page. */
const EFFORT = 1_500_000;
/** Half the width of the corridor that stands for an equality, as a share of the scales. */
const CORRIDOR = 0.008;

/** The rules that shape a slice. An equality with further knobs does not: those make up for it. */
export function rulesOn({ across, up }: Slice, rules: readonly Rule[]): Rule[] {
  const isShown = (variable: number): boolean => variable === across || variable === up;
  return rules.filter((rule) =>
    rule.relation === "==" ? variablesOf(gapOf(rule)).every(isShown) : rule.variables.some(isShown),
  );
}

/** Where the rules are broken in a slice, as narrow upright boxes. */
export function forbiddenIn(scales: Scales, slice: Slice, rules: readonly Rule[]): Box[] {
  const terms = sum(rules.map(({ gap }) => partsOf(gap).length));
  const samples = Math.max(SAMPLES_PER_COLUMN, 2 * (scales.y.names?.length ?? 0));
  const affordable = Math.floor(EFFORT / (terms * samples));
  const columns = clamp(affordable, COLUMNS.fewest, COLUMNS.most);
  const placeAt = (u: number, v: number): Place => [
    valueAlong(scales.x, u),
    valueAlong(scales.y, v),
  ];
  const point = [...slice.through];

  return rules.flatMap((rule) => {
    const gapAt = (u: number, v: number): number => {
      [point[slice.across], point[slice.up]] = [levelAt(scales.x, u), levelAt(scales.y, v)];
      return evaluate(rule.gap, point);
    };
    const sides = rule.relation === "==" ? [1, -1] : [1];
    const slackAt = (u: number, v: number): number =>
      rule.relation === "=="
        ? Math.hypot(gapAt(u + CORRIDOR, v) - gapAt(u, v), gapAt(u, v + CORRIDOR) - gapAt(u, v))
        : 0;
    return sides.flatMap((side) =>
      range(columns).flatMap((column) => {
        const u = (column + 0.5) / columns;
        // Written so that a formula with no value there counts as broken.
        const isBroken = (v: number): boolean => !(side * gapAt(u, v) <= slackAt(u, v));
        return stretchesWhere(isBroken, samples).map(([from, to]) => ({
          from: placeAt(column / columns, from),
          to: placeAt((column + 1) / columns, to),
        }));
      }),
    );
  });
}

/** A choice stands for the whole band about its index. */
function levelAt(scale: Scale, share: number): number {
  const value = valueAlong(scale, share);
  return scale.names ? clamp(Math.round(value), 0, scale.names.length - 1) : value;
}

/** The stretches of [0, 1] where a test holds, found by sampling and sharpened by bisection. */
function stretchesWhere(
  holds: (v: number) => boolean,
  samples: number,
): [from: number, to: number][] {
  let isInside = holds(0);
  const edges = isInside ? [0] : [];
  for (let i = 1; i <= samples; i++) {
    let [low, high] = [(i - 1) / samples, i / samples];
    if (holds(high) === isInside) continue;
    for (let n = 0; n < BISECTIONS; n++) {
      const middle = (low + high) / 2;
      if (holds(middle) === isInside) low = middle;
      else high = middle;
    }
    edges.push((low + high) / 2);
    isInside = !isInside;
  }
  if (isInside) edges.push(1);
  return range(edges.length / 2).map((i) => [edges[2 * i], edges[2 * i + 1]]);
}
