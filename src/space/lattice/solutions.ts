import { largest, range, zeros, type Vector } from "../../maths/vector.js";
import { evaluate, gradient } from "../formula/evaluate.js";
import type { Rule, Rules } from "../rules.js";
import { ReducedBasis } from "./reduced-basis.js";

/** Beyond this many parameters, solutions are dense enough for single steps to find. */
const MOST_PARAMETERS = 24;
/** Makes a miss of an equality longer than any step that keeps it. */
const MISS_WEIGHT = 1e5;

/** An equality in whole numbers: its gap × `factor` changes by `perStep` with each grid step. */
interface WholeRule {
  readonly rule: Rule;
  readonly factor: number;
  readonly perStep: ReadonlyMap<number, number>;
}

/**
 * The grid points that keep the equalities over gridded parameters. For 97a + 101b + 103c == 1e5
 * they lie many steps apart, so neither rounding nor single steps will come upon one.
 */
export class Solutions {
  private readonly rules: readonly WholeRule[];
  private readonly indices: readonly number[];
  private readonly basis?: ReducedBasis;

  constructor(private readonly space: Rules) {
    const { axes, constraints } = space;
    const rules = (this.rules = constraints.flatMap((rule) => wholeRule(space, rule) ?? []));
    const indices = (this.indices = [...new Set(rules.flatMap((r) => [...r.perStep.keys()]))]);
    if (rules.length === 0 || Math.max(rules.length, indices.length) > MOST_PARAMETERS) return;
    const lengths = indices.map((i) => {
      const { grid, size, middle } = axes[i];
      return grid!.step / (size * axes[i].stretch(middle));
    });
    const weights = lengths.map((length) => Math.max(1e-3, length / largest(lengths)));
    const singleSteps = indices.map((i, k) => [
      ...zeros(indices.length).with(k, 1),
      ...rules.map(({ perStep }) => perStep.get(i) ?? 0),
    ]);
    this.basis = new ReducedBasis(singleSteps, [...weights, ...rules.map(() => MISS_WEIGHT)]);
  }

  /** Charged at every use, since a point must not depend on whether the basis was at hand. */
  static costFor(gridded: number): number {
    return 100 * Math.min(gridded, MOST_PARAMETERS) ** 3;
  }

  /** A solution near `ideal`, and its neighbours. They may break bounds and other rules. */
  around(ideal: Vector): number[][] {
    const { basis, indices, rules, space } = this;
    if (!basis) return [];
    const rounded = space.axes.map((axis, i) => axis.snap(ideal[i]));
    const fractions = indices.map((i) => (ideal[i] - rounded[i]) / space.axes[i].grid!.step);
    const misses = rules.map(
      ({ rule, factor }) => -Math.round(factor * evaluate(rule.gap, rounded)),
    );
    const keepsRules = (vector: Vector): boolean => vector.slice(indices.length).every((v) => !v);
    const rest = basis.remainder([...fractions, ...misses]);
    if (!keepsRules(rest)) return [];
    const stepped = (by: (k: number) => number): number[] => {
      const x = [...rounded];
      for (const k of range(indices.length)) {
        const steps = Math.round(fractions[k] - rest[k]) + by(k);
        x[indices[k]] = space.axes[indices[k]].grid!.shifted(x[indices[k]], steps);
      }
      return x;
    };
    const neighbours = basis.vectors
      .filter(keepsRules)
      .flatMap((move) => [stepped((k) => move[k]), stepped((k) => -move[k])]);
    return [stepped(() => 0), ...neighbours];
  }
}

function wholeRule({ axes, start }: Rules, rule: Rule): WholeRule | undefined {
  const free = rule.variables.filter((i) => !axes[i].isHeld);
  if (rule.relation !== "==" || !free.every((i) => axes[i].grid)) return undefined;
  const slopes = gradient(rule.gap, start);
  const changes = free.map((i) => slopes.get(i)! * axes[i].grid!.step);
  const isWhole = (v: number): boolean => Math.abs(v - Math.round(v)) <= 1e-12 * Math.abs(v);
  const factor = range(10)
    .map((power) => 10 ** power)
    .find((candidate) => changes.every((change) => isWhole(candidate * change)));
  if (!factor) return undefined;
  return {
    rule,
    factor,
    perStep: new Map(free.map((i, k) => [i, Math.round(factor * changes[k])])),
  };
}
