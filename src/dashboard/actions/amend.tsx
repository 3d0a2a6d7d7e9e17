import type { JSX } from "preact";
import type { Measurement } from "../../schemas/replies.js";
import { amendmentOf, boxesOf, ERROR_BAR, NOTE } from "../hand/entry.js";
import { FormDialog, type Closable } from "../parts/dialog.js";
import { Field } from "../parts/field.js";
import type { Typed } from "../parts/typed.js";
import { useLiveView } from "../session/context.js";
import { settingLine } from "../session/rounding.js";

export function AmendDialog({ row, onClose }: { row: Measurement } & Closable): JSX.Element {
  const { session, rules, live } = useLiveView();
  async function submit(typed: Typed): Promise<void> {
    const amendment = amendmentOf(session, typed, row);
    if (amendment) await live.act(["measurements", row.point, "amend"], amendment);
  }
  return (
    <FormDialog
      title={`Amend the reading of point ${row.point}`}
      action="Amend reading"
      {...{ submit, onClose }}
    >
      <p>At {settingLine(rules, row.vector, 12)}.</p>
      <div class="fields">
        {[...boxesOf(session), ERROR_BAR, NOTE].map(({ name, label, stored }) => (
          <Field name={name} label={label} initial={stored(row)} />
        ))}
      </div>
      <p class="hint">
        The log keeps what it held before. No budget is used, and no point is withdrawn.
      </p>
    </FormDialog>
  );
}
