import { badField, Refusal } from "../../refusal.js";
import { DEFAULT_RIG } from "../../schemas/basics.js";
import type { Change, Spec } from "../../schemas/spec.js";
import { count, quote, suggest } from "../../words.js";
import { advance } from "../learning/advance.js";
import { validateSpec } from "./create.js";
import type { Draft } from "../draft.js";
import { orRefuse } from "../engine/engine.js";
import { endRoundIfSpent, pauseIfStranded } from "../rigs/moves.js";
import { readingsLeft, statusOf } from "../status.js";

/** Changes the plan in mid-run. What was learnt stays, and so do waiting points that still fit. */
export async function change(draft: Draft, request: Change): Promise<void> {
  const { progress } = draft;
  const spec = changed(draft.spec, request);
  if ((spec.budget ?? Infinity) < progress.used) {
    const cure = `Give at least ${progress.used}, or stop the session.`;
    throw badField("budget", `${count(progress.used, "reading")} have been used already. ${cure}`);
  }
  validateChanged(spec, request);
  const x = await orRefuse(draft.services.engine.run(spec, "vet", progress.report.x));

  draft.spec = spec;
  // Should the method now fail, the estimate that stands must still keep the new rules.
  progress.report = { x, halt: progress.report.halt, options: progress.report.options };
  const revision = ++progress.revision;
  draft.entries.revisions.push({
    revision,
    at: draft.now,
    used: progress.used,
    change: request,
    spec,
  });
  for (const { name } of progress.rigs) endRoundIfSpent(draft, name);
  for (const { name } of progress.rigs.toReversed()) {
    if (readingsLeft(draft) < 0) draft.endRound(name);
  }
  await advance(draft, { review: true });

  for (const name of progress.rigs.length > 0 ? draft.activeRigs : [DEFAULT_RIG]) {
    if (statusOf(draft).status === "running") await pauseIfStranded(draft, name);
  }
}

function changed(spec: Spec, { parameters: edits = [], budget, ...replaced }: Change): Spec {
  if (edits.length === 0 && budget === undefined && Object.keys(replaced).length === 0) {
    throw new Refusal(
      422,
      "Nothing to change. Give parameters, constraints, softConstraints or budget.",
    );
  }
  const names = spec.parameters.map(({ name }) => name);
  const parameters = [...spec.parameters];
  edits.forEach((edit, k) => {
    const field = `parameters[${k}].name`;
    const i = names.indexOf(edit.name);
    if (i < 0) {
      throw badField(field, `there is no ${quote(edit.name)}. ${suggest(edit.name, names)}`);
    }
    if (parameters[i] !== spec.parameters[i]) {
      throw badField(field, `${quote(edit.name)} is listed twice. Merge the two.`);
    }
    parameters[i] = { ...parameters[i], ...edit };
  });
  return {
    ...spec,
    ...replaced,
    stopWhen: replaced.stopWhen === null ? undefined : (replaced.stopWhen ?? spec.stopWhen),
    batch: replaced.batch === null ? undefined : (replaced.batch ?? spec.batch),
    parameters,
    budget: budget === null ? undefined : (budget ?? spec.budget),
  };
}

/** A fault is named by its place in the request, not in the whole spec. */
function validateChanged(spec: Spec, { parameters: edits = [] }: Change): void {
  const edited = edits.map((edit) => spec.parameters.find(({ name }) => name === edit.name)!);
  validateSpec({ ...spec, parameters: edited });
}
