import type { ComponentChildren, JSX } from "preact";
import type { Measurement } from "../../schemas/replies.js";
import { Field } from "../parts/field.js";
import { Form } from "../parts/form.js";
import { objection, type Typed } from "../parts/typed.js";
import { useView } from "../session/context.js";
import { amendmentOf, boxesOf, ERROR_BAR, isTellable, tellOf } from "./entry.js";
import { KnobFields } from "./knob-fields.js";

export function ReadingForm(props: { record(reading: object): Promise<void> }): JSX.Element {
  const { session, rules } = useView();
  const observed = rules.axes.filter((axis) => axis.isContext);

  async function submit(typed: Typed, choice?: string): Promise<void> {
    const [applied, context] = ["applied", "context"].map((key) => typed.group(key, rules.names));
    const hasFailed = choice === "failed";
    if (!hasFailed && !isTellable(session, typed)) throw objection("value", "Type the reading.");
    const reading = hasFailed ? { failed: true, note: typed.text("note") } : tellOf(session, typed);
    await props.record({ ...reading, applied, context });
  }

  return (
    <Form
      action="Record"
      submit={submit}
      otherButtons={<button value="failed">The reading failed</button>}
    >
      <Boxes />
      <details>
        <summary>Add a note or an error bar, or say what was really set</summary>
        <div class="fields">
          <Field name="note" label="Note" />
          <Field name={ERROR_BAR.name} label={ERROR_BAR.label} placeholder="one standard error" />
        </div>
        <KnobFields
          axes={rules.axes.filter((axis) => !axis.isContext)}
          prefix="applied"
          placeholder="as asked"
        />
        {observed.length > 0 && (
          <KnobFields axes={observed} prefix="context" placeholder="as shown" />
        )}
      </details>
    </Form>
  );
}

/** The same boxes, for a reading that was taken back. `amend` gets nothing if nothing changed. */
export function AmendingForm(props: {
  row: Measurement;
  amend(amendment?: object): Promise<void>;
  otherButtons: ComponentChildren;
}): JSX.Element {
  const { row, amend, otherButtons } = props;
  const { session } = useView();
  return (
    <Form
      action="Amend"
      submit={(typed) => amend(amendmentOf(session, typed, row))}
      otherButtons={otherButtons}
    >
      <Boxes row={row} />
    </Form>
  );
}

function Boxes({ row }: { row?: Measurement }): JSX.Element {
  const [reading, ...outputs] = boxesOf(useView().session);
  return (
    <div class="stack" onKeyDown={moveToEmptyBox}>
      <Field name="value" label={reading.label} initial={row && reading.stored(row)} takesFocus />
      {outputs.length > 0 && (
        <div class="fields">
          {outputs.map(({ name, label, stored }) => (
            <Field
              name={name}
              label={label}
              initial={row && stored(row)}
              placeholder="or fill in later"
            />
          ))}
        </div>
      )}
    </div>
  );
}

/** Enter walks through the empty boxes that follow, and records only from the last of them. */
function moveToEmptyBox(event: KeyboardEvent): void {
  if (event.key !== "Enter") return;
  const boxes = [...(event.currentTarget as HTMLElement).querySelectorAll("input")];
  const later = boxes.slice(boxes.indexOf(event.target as HTMLInputElement) + 1);
  const empty = later.find(({ value }) => value === "");
  if (!empty) return;
  event.preventDefault();
  empty.focus();
}
