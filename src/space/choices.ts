import { distance, minBy, type Vector } from "../maths/vector.js";
import { pinned, type Box } from "./box.js";
import type { Effort } from "./effort.js";
import { applies, isAboutChoices, type Rule } from "./formula/compile.js";
import type { Geometry } from "./geometry.js";

/** Finds a point in a space whose rules have no conditions, within bounds that fix every choice. */
export type Solver = (space: Geometry, bounds: Box, effort: Effort) => number[] | undefined;

/** How many choices may change, in turn. Past two, the first way that is found will do. */
const CHANGES = [1, 2, Infinity];
/** Of the ways that change equally many choices, the nearest of this many is taken. */
const COMPARED = 8;

/**
 * A feasible point with the choices of `aim`, if the numbers can be made to fit them. Otherwise one
 * that changes few choices. The context stays as it is.
 */
export function solveOverChoices(
  space: Geometry,
  aim: Vector,
  { bounds, effort, solve }: { bounds: Box; effort: Effort; solve: Solver },
): number[] | undefined {
  if (space.conditional.length === 0) return solve(space, withChoices(space, bounds, aim), effort);
  const search = new ChoiceSearch(space, aim, bounds, effort, solve);
  const kept = search.pointWith(aim);
  if (kept) return kept;
  const unit = space.axes.map((axis, i) => (axis.choices ? 0 : space.sizes[i]));
  const shift = (x: Vector): number => distance(space.toTheta(x), space.toTheta(aim), unit);
  for (const most of CHANGES) {
    const found: number[][] = [];
    const steps = effort.part(most === Infinity ? 1 : 0.1);
    for (const x of search.repairs(aim, search.pinnedChoices, most, steps)) {
      if (found.push(x) === COMPARED || most === Infinity || shift(x) === 0) break;
    }
    if (found.length > 0) return minBy(found, shift);
  }
  return undefined;
}

function withChoices({ axes }: Geometry, bounds: Box, x: Vector): Box {
  return pinned(bounds, x, (i) => axes[i].isContext || axes[i].choices !== undefined);
}

/** Backtracking that changes only the choices behind a conflict. */
class ChoiceSearch {
  readonly pinnedChoices: ReadonlySet<number>;
  /** By the rules that apply, since many combinations of choices share them. */
  private readonly solved = new Map<Geometry, number[] | undefined>();
  private readonly cost: number;

  constructor(
    private readonly space: Geometry,
    private readonly aim: Vector,
    private readonly bounds: Box,
    private readonly effort: Effort,
    private readonly solve: Solver,
  ) {
    const named = space.conditional.flatMap(({ when }) => when.map(({ index }) => index));
    this.pinnedChoices = new Set(named.filter((i) => bounds.low[i] === bounds.high[i]));
    this.cost = 200 + 10 * (named.length + aim.length);
  }

  /** A feasible point with the choices of x. */
  pointWith(x: Vector): number[] | undefined {
    const { space } = this;
    const point = this.forbidding(x) ? undefined : this.numbersFor(x);
    const chosen = point?.map((value, i) => (space.axes[i].choices ? x[i] : value));
    return chosen && space.allows(chosen) ? chosen : undefined;
  }

  /** Feasible points that differ from the infeasible x in at most `most` choices, none of them settled. */
  *repairs(
    x: Vector,
    settled: ReadonlySet<number>,
    most: number,
    steps: Effort,
  ): Generator<number[]> {
    // A choice that is undecided passes no test, so this asks only the rules that must apply.
    const decided = x.map((value, i) => (settled.has(i) ? value : NaN));
    if (most === 0 || this.forbidding(decided) || !this.numbersFor(decided)) return;
    const tried = new Set(settled);
    for (const i of this.suspects(x)) {
      if (tried.has(i)) continue;
      tried.add(i);
      for (const choice of this.alternatives(i, x[i])) {
        if (!steps.spend(this.cost)) return;
        const changed = x.with(i, choice);
        const point = this.pointWith(changed);
        if (point) yield point;
        else yield* this.repairs(changed, tried, most - 1, steps);
      }
    }
  }

  private forbidding(x: Vector): Rule | undefined {
    return this.space.conditional.find((rule) => isAboutChoices(rule) && applies(rule, x));
  }

  private numbersFor(x: Vector): number[] | undefined {
    const { space, solved, effort } = this;
    const numeric = space.given(x);
    if (!solved.has(numeric)) {
      const bounds = withChoices(space, this.bounds, this.aim);
      const share = solved.size === 0 ? 0.5 : 0.2;
      const isAffordable = effort.spend(10 * numeric.cost) || solved.size === 0;
      solved.set(
        numeric,
        isAffordable ? this.solve(numeric, bounds, effort.part(share)) : undefined,
      );
    }
    return solved.get(numeric);
  }

  /** The choices of which one must change, those of broken rules first. */
  private suspects(x: Vector): number[] {
    const { space } = this;
    const forbidding = this.forbidding(x);
    const active = forbidding ? [forbidding] : space.conditional.filter((rule) => applies(rule, x));
    const broken = active.filter((rule) => !space.holds(rule, x));
    return [...broken, ...active].flatMap(({ when }) => when.map(({ index }) => index));
  }

  /**
   * The other choices of a parameter, from the next one round, so that none is favoured. Those that
   * no rule names are all alike, so one stands for them.
   */
  private alternatives(i: number, current: number): number[] {
    const { low, high } = this.bounds;
    const tests = this.space.conditional.flatMap(({ when }) => when.filter((t) => t.index === i));
    const named = new Set(tests.map(({ choice }) => choice));
    const levels = this.space.axes[i].levels!;
    const others = [...levels.slice(current + 1), ...levels.slice(0, current)].filter(
      (choice) => choice >= low[i] && choice <= high[i],
    );
    const unnamed = named.has(current) ? others.find((choice) => !named.has(choice)) : undefined;
    return others.filter((choice) => named.has(choice) || choice === unnamed);
  }
}
