import { clamp, minus, type Vector } from "../../maths/vector.js";
import type { Effort } from "../effort.js";
import { excess, scaleOf, sizeOf, toleranceOf, type Polytope, type Row } from "./polytope.js";
import { SparseLdl, type Entry } from "./sparse-ldl.js";

const MOST_STEPS = 80;
const USUAL_STEPS = 20;
/** Keeps the system solvable when rows depend on each other. Later steps undo its error. */
const DAMPING = 1e-10;
/** Multipliers grow without end when the polytope is empty. */
const RUNAWAY = 1e9;

/**
 * The nearest point of a large, sparse polytope by Mehrotra's interior-point method, which takes
 * about twenty steps however many rows are active.
 */
export function interior(
  target: Vector,
  polytope: Polytope,
  effort: Effort,
): number[] | "too dense" | undefined {
  const rows = [...polytope.rows, ...boxRows(polytope)];
  const entries = rows.flatMap(({ indices, weights }, j) =>
    indices.map((i, k): Entry => [target.length + j, i, weights[k]]),
  );
  const system = new SparseLdl(target.length + rows.length, entries, 1e7);
  const stepCost = system.cost / 3 + 11 * sizeOf(rows);
  effort.spend(70 * sizeOf(rows));
  if (system.cost > 1e7 || !effort.affords(USUAL_STEPS * stepCost)) return "too dense";

  const start = target.map((value, i) => clamp(value, polytope.low[i], polytope.high[i]));
  const path = new CentralPath(target, rows, system, start);
  const scale = scaleOf(target, rows);
  for (let step = 0; step < MOST_STEPS && effort.spend(stepCost); step++) {
    const { isFeasible, gap, strongest } = path.measure(scale);
    if (isFeasible && gap < 1e-14 * scale ** 2 && step > 1) return path.z;
    if (!(strongest < RUNAWAY * scale)) return undefined;
    path.advance(gap);
  }
  return path.measure(scale).isFeasible ? path.z : undefined;
}

function boxRows({ low, high }: Polytope): Row[] {
  return low.flatMap((_, i) => {
    const isEquality = low[i] === high[i];
    const upper = { indices: [i], weights: [1], bound: high[i], isEquality };
    const lower = { indices: [i], weights: [-1], bound: -low[i], isEquality };
    return (isEquality ? [upper] : [upper, lower]).filter(({ bound }) => bound < Infinity);
  });
}

interface Direction {
  /** The change of z, then of the multipliers. */
  readonly change: Float64Array;
  readonly slackChange: Float64Array;
  /** The share of it that keeps every slack and multiplier from going negative. */
  readonly room: number;
}

class CentralPath {
  private readonly slacks: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly residuals: Float64Array;
  private readonly inequalities: readonly number[];

  constructor(
    private readonly target: Vector,
    private readonly rows: readonly Row[],
    private readonly system: SparseLdl,
    readonly z: number[],
  ) {
    this.inequalities = rows.flatMap((row, j) => (row.isEquality ? [] : [j]));
    this.slacks = new Float64Array(rows.length);
    this.multipliers = new Float64Array(rows.length);
    this.residuals = new Float64Array(z.length + rows.length);
    const pull = scaleOf(minus(target, z));
    for (const j of this.inequalities) {
      this.slacks[j] = Math.max(1, -excess(rows[j], z));
      this.multipliers[j] = pull / this.slacks[j];
    }
  }

  /** Updates the residuals. `gap` is the mean of slack × multiplier, which is 0 at the answer. */
  measure(scale: number): { isFeasible: boolean; gap: number; strongest: number } {
    const { z, rows, residuals, slacks, multipliers } = this;
    let [isFeasible, gap, strongest] = [true, 0, 0];
    for (let i = 0; i < z.length; i++) residuals[i] = this.target[i] - z[i];
    for (let j = 0; j < rows.length; j++) {
      const { indices, weights, isEquality } = rows[j];
      for (let k = 0; k < indices.length; k++) residuals[indices[k]] -= multipliers[j] * weights[k];
      const miss = excess(rows[j], z);
      residuals[z.length + j] = -miss - slacks[j];
      if (!((isEquality ? Math.abs(miss) : miss) <= toleranceOf(rows[j], scale)))
        isFeasible = false;
      gap += slacks[j] * multipliers[j];
      strongest = Math.max(strongest, Math.abs(multipliers[j]));
    }
    return { isFeasible, gap: gap / Math.max(1, this.inequalities.length), strongest };
  }

  /** A trial step shows how far the gap can fall; the real one aims there and allows for the bend. */
  advance(gap: number): void {
    const { z, slacks, multipliers, inequalities } = this;
    const n = z.length;
    const diagonal = new Float64Array(this.residuals.length).fill(1, 0, n).fill(-DAMPING, n);
    for (const j of inequalities) diagonal[n + j] -= slacks[j] / multipliers[j];
    this.system.factorise(diagonal);

    const aims = new Float64Array(slacks.length);
    const trial = this.towards(aims);
    const centring = gap * Math.max(1e-3, (1 - Math.min(1, trial.room)) ** 2);
    const bend = Math.min(1, trial.room);
    for (const j of inequalities) {
      aims[j] = centring - bend * trial.slackChange[j] * trial.change[n + j];
    }
    const { change, slackChange, room } = this.towards(aims);
    const share = Math.min(1, 0.995 * room);
    for (let i = 0; i < n; i++) z[i] += share * change[i];
    for (let j = 0; j < slacks.length; j++) {
      slacks[j] += share * slackChange[j];
      multipliers[j] += share * change[n + j];
    }
  }

  /** Newton's step to no residuals, and to each slack × multiplier at its aim. */
  private towards(aims: Float64Array): Direction {
    const { slacks, multipliers, inequalities } = this;
    const n = this.z.length;
    const change = this.residuals.slice();
    for (const j of inequalities) change[n + j] += slacks[j] - aims[j] / multipliers[j];
    this.system.solve(change);
    const slackChange = new Float64Array(slacks.length);
    let fastest = 0;
    for (const j of inequalities) {
      slackChange[j] = (aims[j] - slacks[j] * change[n + j]) / multipliers[j] - slacks[j];
      fastest = Math.max(fastest, -slackChange[j] / slacks[j], -change[n + j] / multipliers[j]);
    }
    return { change, slackChange, room: 1 / fastest };
  }
}
