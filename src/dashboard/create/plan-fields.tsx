import type { JSX } from "preact";
import type { Session } from "../../schemas/replies.js";
import { Field } from "../parts/field.js";
import type { Typed } from "../parts/typed.js";
import { FORMULA_LISTS, FORMULAS, type FormulaList } from "../session/formulas.js";

// The fields that a session is created with, and that a change may alter. `now` fills them in.

export function FormulaField({ list, now }: { list: FormulaList; now?: Session }): JSX.Element {
  const { label, example, hint } = FORMULAS[list];
  const initial = now?.[list]?.map((formula) => formula.replaceAll(/[\r\n]+/g, " ")).join("\n");
  return (
    <Field name={list} rows={2} placeholder={`such as ${example}`} {...{ label, hint, initial }} />
  );
}

export function LimitFields({ now }: { now?: Session }): JSX.Element {
  return (
    <div class="fields">
      {FORMULA_LISTS.slice(1).map((list) => (
        <FormulaField {...{ list, now }} />
      ))}
    </div>
  );
}

export function PaceFields({ now }: { now?: Session }): JSX.Element {
  return (
    <div class="fields">
      <Field
        name="batch"
        label="Batch"
        initial={now?.batch}
        placeholder="as the method likes"
        hint="How many points you measure at a time, such as a plate's wells."
      />
      <Field
        name="stopWhen.value"
        label="Stop at a reading of"
        initial={now?.stopWhen?.value}
        placeholder="never"
        hint="Done once the setting is shown to be this good."
      />
      <Field
        name="stopWhen.settled"
        label="When more readings are unlikely to pay"
        initial={now?.stopWhen?.settled ? "true" : ""}
        options={{ "": "Go on", true: "Stop" }}
      />
    </div>
  );
}

export function formulasIn(typed: Typed): Partial<Record<FormulaList, string[]>> {
  return Object.fromEntries(FORMULA_LISTS.map((list) => [list, typed.lines(list)]));
}
