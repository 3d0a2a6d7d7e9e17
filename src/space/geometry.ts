import { sum, type Vector } from "../maths/vector.js";
import type { Box } from "./box.js";
import { clustersOf } from "./clusters.js";
import { applies, isAboutChoices } from "./formula/compile.js";
import { Solutions } from "./lattice/solutions.js";
import { Rules, type Description } from "./rules.js";
import { wallsOf, type Wall } from "./walls.js";

const MOST_CACHED_CASES = 256;

/** A space over some of another's parameters, and their places in it. */
export interface Part {
  readonly space: Geometry;
  readonly indices: readonly number[];
}

/** The rules as a solver sees them. Those that depend on a choice are left to `given`. */
export class Geometry extends Rules {
  readonly walls: readonly Wall[];
  /** The effort of looking at every wall once. */
  readonly cost: number;
  readonly isCurved: boolean;
  readonly hasEqualities: boolean;
  /** The bounds, in θ. */
  readonly box: Box;
  /** The bounds, as the rig sees them. */
  readonly bounds: Box;
  /** A typical length in θ by parameter, constraints aside; 0 for one that cannot be moved. */
  readonly sizes: Vector;
  /** The parameters that are free to move and appear in a wall; and the discrete ones among them. */
  readonly ruled: readonly number[];
  readonly gridded: readonly number[];
  private readonly cases = new Map<string, Geometry>();
  private divided?: readonly Part[];
  private solved?: Solutions;

  constructor(description: Description) {
    super(description);
    const { axes } = this;
    this.walls = wallsOf(this.unconditional, axes);
    this.cost = sum(this.walls.map((wall) => wall.cost)) + 30 * axes.length;
    this.isCurved = this.walls.some((wall) => wall.isCurved);
    this.hasEqualities = this.walls.some((wall) => wall.kind === "equality");
    this.bounds = { low: axes.map((a) => a.bounds[0]), high: axes.map((a) => a.bounds[1]) };
    this.box = this.boxInTheta(this.bounds);
    this.sizes = axes.map((axis) => (axis.isContext ? 0 : axis.size));
    const named = new Set(this.unconditional.flatMap((rule) => rule.variables));
    this.ruled = [...named].filter((i) => !axes[i].isHeld);
    this.gridded = this.ruled.filter((i) => axes[i].isDiscrete);
  }

  /** Smaller spaces that share no rule and no free parameter; none if this one does not divide. */
  get parts(): readonly Part[] {
    return (this.divided ??= this.divide());
  }

  get solutions(): Solutions {
    return (this.solved ??= new Solutions(this));
  }

  /**
   * The space of the numbers, for the choices of x: every rule on numbers that then applies, with no
   * condition. Whether those choices may be combined at all is for `allows` to say.
   */
  given(x: Vector): Geometry {
    if (this.conditional.length === 0) return this;
    const active = this.conditional.filter((rule) => !isAboutChoices(rule) && applies(rule, x));
    const key = active.map(({ field }) => field).join();
    let space = this.cases.get(key);
    if (!space) {
      if (this.cases.size >= MOST_CACHED_CASES) this.cases.clear();
      const constraints = new Set([...this.unconditional, ...active].map(({ body }) => body));
      const parameters = this.axes.map(({ parameter }) => parameter);
      this.cases.set(key, (space = new Geometry({ parameters, constraints: [...constraints] })));
    }
    return space;
  }

  /** θ as the rig sees it, inside the bounds and on the grids. */
  snap(theta: Vector, { low, high }: Box = this.bounds): number[] {
    return this.axes.map((axis, i) => axis.snap(axis.toX(theta[i]), low[i], high[i]));
  }

  boxInTheta({ low, high }: Box): Box {
    return { low: this.toTheta(low), high: this.toTheta(high) };
  }

  /** The bounds, cut down to what lies within one move; undefined if nothing does. */
  reachFrom(position: Vector): Box | undefined {
    const reach = this.axes.map((axis, i) => axis.reach(position[i]));
    const low = this.bounds.low.map((bound, i) => Math.max(bound, reach[i][0]));
    const high = this.bounds.high.map((bound, i) => Math.min(bound, reach[i][1]));
    return low.every((value, i) => value <= high[i]) ? { low, high } : undefined;
  }

  private divide(): Part[] {
    const formulas = new Map<string, { text: string; indices: number[]; held: number[] }>();
    for (const { text, variables } of this.unconditional) {
      const formula = formulas.get(text) ?? { text, indices: [], held: [] };
      for (const i of variables) (this.axes[i].isHeld ? formula.held : formula.indices).push(i);
      formulas.set(text, formula);
    }
    const clusters = clustersOf(this.axes.length, [...formulas.values()]);
    if (clusters.length < 2) return [];
    return clusters.map(({ indices: free, links }) => {
      const indices = [...new Set([...free, ...links.flatMap(({ held }) => held)])];
      const parameters = indices.map((i) => this.axes[i].parameter);
      const constraints = links.map(({ text }) => text);
      return { indices, space: new Geometry({ parameters, constraints }) };
    });
  }
}
