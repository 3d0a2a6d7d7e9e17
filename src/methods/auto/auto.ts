import { z } from "zod";
import { badField } from "../../refusal.js";
import { quote } from "../../words.js";
import type { Method } from "../method.js";
import { bayesianStrategy } from "./bayesian.js";
import { beliefOf } from "./belief.js";
import { withRaw } from "./data/breaches.js";
import type { ModelState } from "./data/state.js";
import { featureNeedingModel, strategyFor, whyNoModel } from "./policy.js";
import type { Strategy } from "./strategy.js";
import type { SweepState } from "./sweep/state.js";
import { sweepStrategy } from "./sweep/strategy.js";

type State = ModelState | SweepState;

const STRATEGIES = { model: bayesianStrategy, sweep: sweepStrategy };
const strategyOf = (state: State): Strategy<State> => STRATEGIES[state.strategy] as Strategy<State>;

/** The default: it measures pairs like the rest, but learns from all of them, and has nothing to tune. */
export const auto: Method<{ name: "auto" }, State> = {
  options: z
    .strictObject({ name: z.literal("auto") })
    .meta({ id: "AutoMethod", description: "The default. It needs each parameter's min and max." }),

  isCostly: () => true,

  validate(problem) {
    const { space, soft, safe } = problem;
    space.axes.forEach(({ name, parameter, isBounded, isContext }, i) => {
      if (isBounded || isContext) return;
      const field = `parameters[${i}].${parameter.min === undefined ? "min" : "max"}`;
      const cure = 'Give both, or choose a method that runs without, such as "spsa".';
      throw badField(field, `"auto" needs min and max for ${quote(name)}. ${cure}`);
    });
    const equality = [...soft, ...safe].find(({ relation }) => relation === "==");
    if (equality) {
      const cure = "Give a band instead, such as 4.9 <= ph <= 5.1.";
      throw badField(
        equality.field,
        `${quote(equality.text)}: noisy readings never meet an equality. ${cure}`,
      );
    }
    const [needed, tooLarge] = [featureNeedingModel(problem), whyNoModel(problem)];
    if (needed && tooLarge) {
      throw badField(
        needed.field,
        `${needed.name} need a model, and ${tooLarge}. Hold some knobs still.`,
      );
    }
  },

  start: (problem) => STRATEGIES[strategyFor(problem)].start(problem),
  propose: (problem, state, situation) => strategyOf(state).propose(problem, state, situation),
  learn: (problem, state, lesson) => strategyOf(state).learn(problem, state, lesson),
  conclude: (problem, state, context) => strategyOf(state).conclude(problem, state, context),

  absorb(problem, before, readings) {
    const [raw, sound] = [true, false].map((is) =>
      readings.filter(({ isRaw = false }) => isRaw === is),
    );
    const state = before.strategy === "model" ? withRaw(problem, before, raw) : before;
    return sound.length > 0 ? strategyOf(state).absorb(problem, state, sound) : state;
  },

  fits: (problem, state) =>
    state.strategy === strategyFor(problem) && strategyOf(state).fits(problem, state),

  route: (problem, state, { from, to, rig, context }) =>
    state.strategy === "model"
      ? beliefOf(problem, state, context).objective.gate.way(from, to, rig)
      : undefined,
};
