import type { JSX } from "preact";
import type { Session } from "../../schemas/replies.js";
import { knobOf, KnobRows, type KnobKind } from "../create/knob-rows.js";
import { FormulaField, formulasIn, LimitFields, PaceFields } from "../create/plan-fields.js";
import { useRows } from "../create/rows.js";
import { FormDialog, type Closable } from "../parts/dialog.js";
import { Field } from "../parts/field.js";
import { Shortlist } from "../parts/shortlist.js";
import { rethrowByRow, type Typed } from "../parts/typed.js";
import { useLiveView } from "../session/context.js";
import { knobEditOf, KnobEdit, objectiveEditOf, ObjectiveEdit } from "./edits.js";

/** Sends only the fields that were touched, so it cannot undo what someone else has just changed. */
export function ChangeDialog({ onClose }: Closable): JSX.Element {
  const { session, rules, live } = useLiveView();
  const { parameters, objectives = [] } = session;
  const added = useRows<KnobKind>([], parameters.length);

  async function submit(typed: Typed): Promise<void> {
    const knobs = filled([
      ...parameters.map((knob, i) => ({ row: i, edit: knobEditOf(typed, knob, i) })),
      ...added.all.map((row) => ({ row: row.id, edit: knobOf(typed, row) })),
    ]);
    const aims = filled(
      objectives.map((one, i) => ({ row: i, edit: objectiveEditOf(typed, one, i) })),
    );
    const textOrNull = (name: string): string | null | undefined =>
      typed.has(name) ? (typed.text(name) ?? null) : undefined;
    const change = {
      name: typed.get("name")?.trim(),
      budget: textOrNull("budget"),
      batch: textOrNull("batch"),
      stopWhen: stopWhenOf(typed, session),
      parameters: knobs.edits,
      objectives: aims.edits,
      ...formulasIn(typed),
    };
    if (Object.values(change).every((part) => part === undefined)) return;
    await live
      .act(["changes"], change)
      .catch((error) => rethrowByRow(error, { parameters: knobs.rows, objectives: aims.rows }));
  }

  return (
    <FormDialog title="Change the plan" action="Apply changes" isWide {...{ submit, onClose }}>
      <p class="quiet">
        What has been learnt stays. To hold a knob still, give it the same min and max.
      </p>
      <div class="fields">
        <Field name="name" label="Name" initial={session.name} />
        <Field name="budget" label="Budget" initial={session.budget} placeholder="no limit" />
      </div>
      {objectives.map((objective, i) => (
        <ObjectiveEdit key={i} {...{ objective }} place={i} isAlone={objectives.length === 1} />
      ))}
      <Shortlist names={rules.names} size={8}>
        {(places) => places.map((i) => <KnobEdit key={i} knob={parameters[i]} place={i} />)}
      </Shortlist>
      <KnobRows rows={added} areLate />
      <FormulaField list="constraints" now={session} />
      <details>
        <summary>Limits on what is measured</summary>
        <LimitFields now={session} />
      </details>
      <details>
        <summary>Batches and stopping</summary>
        <PaceFields now={session} />
      </details>
    </FormDialog>
  );
}

function filled(all: { row: number; edit?: object }[]): { rows: number[]; edits?: object[] } {
  const edited = all.filter(({ edit }) => edit);
  const edits = edited.map(({ edit }) => edit!);
  return { rows: edited.map(({ row }) => row), edits: edits.length > 0 ? edits : undefined };
}

/** A change replaces the whole of it, so the part that was not touched is sent as it stands. */
function stopWhenOf(typed: Typed, { stopWhen }: Session): object | null | undefined {
  const keys = ["value", "settled"] as const;
  if (!keys.some((key) => typed.has(`stopWhen.${key}`))) return undefined;
  const [value, settled] = keys.map((key) =>
    typed.has(`stopWhen.${key}`) ? typed.text(`stopWhen.${key}`) : stopWhen?.[key],
  );
  return value === undefined && !settled ? null : { value, settled };
}
