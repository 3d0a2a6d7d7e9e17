import type { JSX } from "preact";
import { KnobFields } from "../hand/knob-fields.js";
import { FormDialog, type Closable } from "../parts/dialog.js";
import { Field } from "../parts/field.js";
import type { Typed } from "../parts/typed.js";
import { useLiveView } from "../session/context.js";

export function ResumeDialog({ onClose }: Closable): JSX.Element {
  const { session, rules, live } = useLiveView();
  const options = Object.fromEntries(session.rigs.map(({ name }) => [name, name]));
  const rigs = Object.keys(options);
  const submit = (typed: Typed): Promise<void> =>
    live.act(["resume"], { at: typed.group("at", rules.names), rig: typed.get("rig") ?? rigs[0] });
  return (
    <FormDialog title="Has the rig been moved?" action="Resume" submit={submit} onClose={onClose}>
      <p class="quiet">{session.reason}</p>
      <p>If so, say where it stands, so that the next move is a safe one. If not, just resume.</p>
      {rigs.length > 1 && <Field name="rig" label="Rig" options={options} />}
      <KnobFields
        axes={rules.axes.filter((axis) => !axis.isContext)}
        prefix="at"
        placeholder="not moved"
      />
    </FormDialog>
  );
}
