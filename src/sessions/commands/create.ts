import { randomBytes, randomInt } from "node:crypto";
import { badField } from "../../refusal.js";
import type { NewSession, Spec } from "../../schemas/spec.js";
import { validateParameters } from "../../space/validate.js";
import type { SessionRecord } from "../../store/records.js";
import { quote } from "../../words.js";
import { problemFor, type Engine } from "../engine/engine.js";
import { checkExactly } from "../final-check.js";

export async function newSession(
  request: NewSession,
  engine: Engine,
): Promise<Omit<SessionRecord, "key">> {
  const asked = {
    ...request,
    goal: request.goal ?? request.objectives?.[0].goal ?? "minimize",
    seed: request.seed ?? randomInt(2 ** 31),
  };
  validateSpec(asked);
  const start = await engine.run(asked, "chooseStart");
  const spec = {
    ...asked,
    parameters: asked.parameters.map((p, i) => ({ ...p, start: start[i] })),
  };
  const fresh = await engine.run(spec, "start");
  const concluded = await engine.run(spec, "advance", { state: fresh, teachings: [] });
  checkExactly(problemFor(spec).space, concluded);
  return {
    // Hexadecimal, so that an id never begins with a dash and reads as a flag.
    id: randomBytes(8).toString("hex"),
    createdAt: new Date().toISOString(),
    spec,
    state: concluded.state,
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

/** The checks that need no search of the feasible set. */
export function validateSpec({ parameters, outputs }: Spec): void {
  validateParameters(parameters);
  const names = [...parameters.map(({ name }) => name), ...outputs];
  names.forEach((name, i) => {
    const output = i - parameters.length;
    const field = output < 0 ? `parameters[${i}].name` : `outputs[${output}]`;
    // JavaScript clients would lose this key of an object without a word.
    if (name === "__proto__") throw badField(field, `${quote(name)} is reserved. Rename it.`);
    if (output >= 0 && names.indexOf(name) < i) {
      throw badField(field, `${quote(name)} already names a parameter or an output. Rename it.`);
    }
  });
}
