import type { JSX } from "preact";
import type { Point } from "../../schemas/replies.js";
import { Field } from "../parts/field.js";
import { Form } from "../parts/form.js";
import type { Typed } from "../parts/typed.js";
import { useView } from "../session/context.js";
import { KnobFields } from "./knob-fields.js";

interface Props {
  point: Point;
  rig: string;
  setSending(isSending: boolean): void;
  onRecorded(receipt: string): void;
}

export function ReadingForm({ point, rig, setSending, onRecorded }: Props): JSX.Element {
  const { session, rules, live } = useView();

  async function submit(typed: Typed, choice?: string): Promise<void> {
    const value = typed.text("value");
    const failed = choice === "failed";
    setSending(true);
    try {
      await live.act(["tell"], {
        rig,
        point: point.id,
        ...(failed ? { failed } : { value, outputs: typed.group("outputs", session.outputs) }),
        applied: typed.group("applied", rules.names),
        note: typed.text("note"),
      });
      onRecorded(`Point ${point.id} is saved${failed ? " as failed" : `: ${value}`}.`);
    } finally {
      setSending(false);
    }
  }

  const failButton = (
    <button value="failed" formNoValidate>
      The reading failed
    </button>
  );
  return (
    <div onKeyDown={moveToEmptyBox}>
      <Form action="Record" submit={submit} otherButtons={failButton}>
        <Field name="value" label="Reading" required takesFocus />
        {session.outputs.length > 0 && (
          <div class="fields">
            {session.outputs.map((name) => (
              <Field name={`outputs.${name}`} label={name} required />
            ))}
          </div>
        )}
        <details>
          <summary>Add a note, or say what was really set</summary>
          <Field name="note" label="Note" />
          <KnobFields prefix="applied" placeholder="as asked" />
        </details>
      </Form>
    </div>
  );
}

/** Enter walks through the outputs, and records only once every box is filled. */
function moveToEmptyBox(event: KeyboardEvent): void {
  if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
  const empty = event.target.form?.querySelector<HTMLElement>("input:invalid");
  if (!empty || empty === event.target) return;
  event.preventDefault();
  empty.focus();
}
