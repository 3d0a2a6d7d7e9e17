import { z } from "zod";
import { badField } from "../../refusal.js";
import { quote } from "../../words.js";
import type { Method } from "../method.js";
import type { Problem } from "../problem.js";
import type { ModelState } from "./model/state.js";
import { modelStrategy } from "./model/strategy.js";
import type { Strategy } from "./strategy.js";
import type { SweepState } from "./sweep/state.js";
import { sweepStrategy } from "./sweep/strategy.js";

type State = ModelState | SweepState;

const STRATEGIES = { model: modelStrategy, sweep: sweepStrategy };
const strategyOf = (state: State): Strategy<State> => STRATEGIES[state.strategy] as Strategy<State>;

/** Free knobs up to which the model is always used, and up to which it may be. */
const MODELLED = { always: 20, atMost: 40 };
/** Every sample holds every parameter, the held ones too. */
const MOST_STORED = 200;
/** Readings a knob that sweeps need to catch up with the model. */
const ENOUGH_TO_SWEEP = 16;

function strategyFor({ space, budget, soft }: Problem): State["strategy"] {
  const free = space.axes.filter((axis) => !axis.isHeld).length;
  if (free > MODELLED.atMost || space.axes.length > MOST_STORED) return "sweep";
  const isAmple = budget >= ENOUGH_TO_SWEEP * free && budget < Infinity;
  return free > MODELLED.always && isAmple && soft.length === 0 ? "sweep" : "model";
}

/** The default: it measures pairs like the rest, but learns from all of them, and has nothing to tune. */
export const auto: Method<{ name: "auto" }, State> = {
  options: z
    .strictObject({ name: z.literal("auto") })
    .meta({ id: "AutoMethod", description: "The default. It needs each parameter's min and max." }),

  isCostly: () => true,

  validate({ space, soft }) {
    space.axes.forEach(({ name, parameter, isBounded }, i) => {
      if (isBounded) return;
      const field = `parameters[${i}].${parameter.min === undefined ? "min" : "max"}`;
      const cure = 'Give both, or choose a method that runs without, such as "spsa".';
      throw badField(field, `"auto" needs min and max for ${quote(name)}. ${cure}`);
    });
    const equality = soft.find(({ relation }) => relation === "==");
    if (equality) {
      const cure = "Give a band instead, such as 4.9 <= ph <= 5.1.";
      throw badField(
        equality.field,
        `${quote(equality.text)}: noisy readings never meet an equality. ${cure}`,
      );
    }
  },

  start: (problem) => STRATEGIES[strategyFor(problem)].start(problem),
  propose: (problem, state, situation) => strategyOf(state).propose(problem, state, situation),
  learn: (problem, state, lesson) => strategyOf(state).learn(problem, state, lesson),
  absorb: (problem, state, readings) => strategyOf(state).absorb(problem, state, readings),
  conclude: (problem, state) => strategyOf(state).conclude(problem, state),
};
