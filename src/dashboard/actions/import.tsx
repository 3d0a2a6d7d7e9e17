import type { JSX } from "preact";
import { useId, useRef, useState } from "preact/hooks";
import type { Imported } from "../../schemas/replies.js";
import { listOf } from "../../words.js";
import { pathOf, request } from "../api/request.js";
import { whole } from "../format.js";
import { Dialog, type Closable } from "../parts/dialog.js";
import { Field } from "../parts/field.js";
import { useFocus } from "../parts/focus.js";
import { Form } from "../parts/form.js";
import { Notice } from "../parts/notice.js";
import type { Typed } from "../parts/typed.js";
import { useView } from "../session/context.js";

const DECIMALS = { "": "Work it out", point: "Point: 3.55", comma: "Comma: 3,55" };

export function ImportDialog({ onClose }: Closable): JSX.Element {
  const { session, rules } = useView();
  const [imported, setImported] = useState<Imported>();
  const picker = useRef<HTMLInputElement>(null);
  const id = useId();

  async function send(typed: Typed): Promise<void> {
    const query = new URLSearchParams([...typed].filter(([name]) => typed.text(name)));
    // The file goes as bytes, since the server works out its encoding.
    const body = picker.current!.files![0];
    const path = `${pathOf(session.id, "measurements")}?${query}`;
    setImported(await (await request(path, { method: "POST", body })).json());
  }

  const cancel = (
    <button type="button" onClick={onClose}>
      Cancel
    </button>
  );
  return (
    <Dialog title="Import earlier readings" onClose={onClose}>
      {imported ? (
        <Receipt {...imported} onClose={onClose} />
      ) : (
        <Form action="Import file" submit={send} otherButtons={cancel}>
          <p>
            The file needs a column for the reading and one for each knob: {listOf(rules.names)}.
            The rows use no budget. Once in, they can be retracted only one by one.
          </p>
          <div class="field">
            <label for={id}>CSV or JSON file</label>
            <input id={id} ref={picker} type="file" accept=".csv,.tsv,.txt,.json" required />
          </div>
          <div class="fields">
            <Field name="value" label="Title of the readings' column" initial="value" />
            <Field name="decimal" label="Decimal mark" options={DECIMALS} />
          </div>
        </Form>
      )}
    </Dialog>
  );
}

function Receipt({ message, outside, failed, onClose }: Imported & Closable): JSX.Element {
  return (
    <>
      <Notice tone="good">{message}</Notice>
      {outside > 0 && <p>Rows that break a hard rule, stored like the rest: {whole(outside)}.</p>}
      {failed > 0 && <p>Rows with no value, stored as failed: {whole(failed)}.</p>}
      <div class="buttons">
        <button ref={useFocus<HTMLButtonElement>()} class="primary" onClick={onClose}>
          Close
        </button>
      </div>
    </>
  );
}
