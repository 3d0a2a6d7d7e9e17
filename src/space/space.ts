import { sum, type Vector } from "../maths/vector.js";
import { clustersOf } from "./clusters.js";
import { Solutions } from "./lattice/solutions.js";
import type { Box } from "./project.js";
import { Rules, type Description } from "./rules.js";
import { survey, type Shape } from "./shape.js";
import { wallsOf, type Wall } from "./walls.js";

/** A space over some of another's parameters, and their places in it. */
export interface Part {
  readonly space: Space;
  readonly indices: readonly number[];
}

/** The feasible set G: its rules, and the geometry that finding points in it takes. */
export class Space extends Rules {
  readonly walls: readonly Wall[];
  /** The effort of looking at every wall once. */
  readonly cost: number;
  readonly isCurved: boolean;
  readonly hasEqualities: boolean;
  /** The bounds, in θ. */
  readonly box: Box;
  /** The bounds, as the rig sees them. */
  readonly bounds: Box;
  /** A typical length in θ by parameter, constraints aside. */
  readonly sizes: Vector;
  /** A feasible point, or one near G when the rules have changed since the start. */
  readonly start: Vector;
  /** The parameters that are free to move and appear in a constraint; and those of them on a grid. */
  readonly ruled: readonly number[];
  readonly gridded: readonly number[];
  private surveyed?: Shape;
  private divided?: readonly Part[];
  private solved?: Solutions;

  constructor(description: Description) {
    super(description);
    const { axes } = this;
    this.walls = wallsOf(this.constraints, axes);
    this.cost = sum(this.walls.map((wall) => wall.cost)) + 30 * axes.length;
    this.isCurved = this.walls.some((wall) => wall.isCurved);
    this.hasEqualities = this.walls.some((wall) => wall.kind === "equality");
    this.bounds = { low: axes.map((axis) => axis.low), high: axes.map((axis) => axis.high) };
    this.box = this.boxInTheta(this.bounds);
    this.sizes = axes.map((axis) => axis.size);
    this.start = axes.map((axis) => axis.start ?? axis.middle);
    const named = new Set(this.constraints.flatMap((rule) => rule.variables));
    this.ruled = [...named].filter((i) => !axes[i].isHeld);
    this.gridded = this.ruled.filter((i) => axes[i].grid);
  }

  get shape(): Shape {
    return (this.surveyed ??= survey(this));
  }

  /** Smaller spaces that share no rule and no free parameter; none if this one does not divide. */
  get parts(): readonly Part[] {
    return (this.divided ??= this.divide());
  }

  get solutions(): Solutions {
    return (this.solved ??= new Solutions(this));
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
    for (const { text, variables } of this.constraints) {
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
      return { indices, space: new Space({ parameters, constraints }) };
    });
  }
}
