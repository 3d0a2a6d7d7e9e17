import { Random } from "../../maths/random.js";
import { same, type Vector } from "../../maths/vector.js";
import type { Problem } from "../problem.js";
import { minimizersOf, type Minimizers } from "./acquisition/thompson.js";
import type { ModelState } from "./data/state.js";
import { Objective } from "./objective/objective.js";
import { estimateOf, type Estimate } from "./recommend/estimate.js";
import { optimumOf, type Optimum } from "./recommend/optimum.js";
import type { Model } from "./surrogate/model.js";
import { modelOf } from "./surrogate/update.js";

/** All that follows from a state in one context. The report and the next round both draw on it. */
export class Belief {
  readonly objective: Objective;
  private readonly found: { optimum?: Optimum; estimate?: Estimate; minimizers?: Minimizers } = {};

  constructor(
    readonly model: Model,
    readonly context: Vector,
  ) {
    this.objective = new Objective(model, context);
  }

  /** Whether any objective or limit has a process yet. */
  get isFitted(): boolean {
    const { surrogates, outcomes } = this.model;
    return surrogates.some(
      (each, o) => (outcomes[o].objective || outcomes[o].isLimited) && each.isFittable,
    );
  }

  get optimum(): Optimum {
    return (this.found.optimum ??= optimumOf(this.objective));
  }

  get estimate(): Estimate {
    return (this.found.estimate ??= estimateOf(this.objective, this.optimum.x));
  }

  get minimizers(): Minimizers {
    const { problem, state } = this.model;
    const random = new Random(problem.seed, -3, state.seen);
    return (this.found.minimizers ??= minimizersOf(this.objective, this.optimum.x, random));
  }
}

const beliefs = new WeakMap<Model, Belief>();

export function beliefOf(problem: Problem, state: ModelState, context: Vector = []): Belief {
  const model = modelOf(problem, state);
  let belief = beliefs.get(model);
  if (belief?.context.length !== context.length || !same(belief.context, context)) {
    beliefs.set(model, (belief = new Belief(model, context)));
  }
  return belief;
}
