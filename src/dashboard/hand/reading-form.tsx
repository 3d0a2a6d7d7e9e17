import type { JSX } from "preact";
import { Field } from "../parts/field.js";
import { Form } from "../parts/form.js";
import type { Typed } from "../parts/typed.js";
import { useView } from "../session/context.js";
import { KnobFields } from "./knob-fields.js";

/** A tell's fields, as the person typed them. */
export interface TypedReading {
  value?: string;
  failed?: boolean;
  outputs?: Record<string, string>;
  applied?: Record<string, string>;
  note?: string;
}

export function ReadingForm(props: { record(reading: TypedReading): Promise<void> }): JSX.Element {
  const { session, rules } = useView();

  function submit(typed: Typed, choice?: string): Promise<void> {
    const remarks = { applied: typed.group("applied", rules.names), note: typed.text("note") };
    if (choice === "failed") return props.record({ failed: true, ...remarks });
    const outputs = typed.group("outputs", session.outputs);
    return props.record({ value: typed.text("value"), outputs, ...remarks });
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
