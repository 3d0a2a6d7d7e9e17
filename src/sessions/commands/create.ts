import { randomBytes, randomInt } from "node:crypto";
import { badField } from "../../refusal.js";
import type { NewSession, Spec } from "../../schemas/spec.js";
import { validateParameters } from "../../space/validate.js";
import type { SessionRecord } from "../../store/records.js";
import { quote } from "../../words.js";
import { contextIn } from "../context.js";
import { problemFor } from "../engine/engine.js";
import { compute, type Work } from "../engine/work.js";
import { checkExactly } from "../final-check.js";
import { levelOf } from "./fields.js";
import { validateAims, validateNames } from "./validate.js";

export function* newSession(request: NewSession): Work<Omit<SessionRecord, "key">> {
  const asked = settled(request);
  validateParameters(asked.parameters);
  validateNames(asked);
  validateAims(asked);
  if (asked.safeConstraints?.length) requireStarts(asked);
  const start = yield* compute(asked, "chooseStart");
  const { axes } = problemFor(asked).space;
  const spec = {
    ...asked,
    parameters: asked.parameters.map((p, i) => ({ ...p, start: axes[i].show(start[i]) })),
  };
  const { space } = problemFor(spec);
  const state = yield* compute(spec, "start");
  const context = contextIn(space, start);
  const concluded = yield* compute(spec, "advance", { state, teachings: [], context });
  checkExactly(space, concluded);
  return {
    // Hexadecimal, so that an id never begins with a dash and reads as a flag.
    id: randomBytes(8).toString("hex"),
    createdAt: new Date().toISOString(),
    spec,
    state: concluded.state,
    open: [],
    progress: {
      version: 1,
      revision: 0,
      isStale: false,
      used: 0,
      stored: 0,
      lastPoint: 0,
      roundsOpened: 0,
      roundsClosed: 0,
      iterations: 0,
      lastReadingAt: null,
      lastFailures: [],
      rigs: [],
      report: concluded.report,
    },
  };
}

/** The request with its goal settled, its seed drawn, and its starts read. */
function settled({ goal, ...request }: NewSession): Spec {
  const first = request.objectives?.[0];
  const own = first && (first.goal ?? "minimize");
  if (goal && own && goal !== own) {
    throw badField("goal", `"objectives" takes its place, and says otherwise. Leave it out.`);
  }
  const parameters = request.parameters.map((parameter, i) => {
    const { start, choices } = parameter;
    if (start === undefined) return parameter;
    return { ...parameter, start: levelOf(start, choices !== undefined, `parameters[${i}].start`) };
  });
  const seed = request.seed ?? randomInt(2 ** 31);
  return { ...request, goal: goal ?? own ?? "minimize", parameters, seed };
}

function requireStarts({ parameters }: Spec): void {
  const i = parameters.findIndex(({ start, context }) => start === undefined && !context);
  if (i < 0) return;
  const cure = "Give a setting that is known to be safe: the search grows outward from it.";
  const fault = `with safeConstraints, ${quote(parameters[i].name)} needs a start.`;
  throw badField(`parameters[${i}].start`, `${fault} ${cure}`);
}
