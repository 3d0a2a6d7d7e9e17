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
import { addressOf } from "../route.js";
import { useView } from "../session/context.js";
import { readingOf } from "../session/quantities.js";

const DECIMALS = { "": "Work it out", point: "Point: 3.55", comma: "Comma: 3,55" };

export function ImportDialog({ onClose }: Closable): JSX.Element {
  const { session, rules } = useView();
  const [imported, setImported] = useState<Imported>();
  const picker = useRef<HTMLInputElement>(null);
  const id = useId();
  const holder = session.rigs.find(({ points }) => points.length > 0);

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
          {holder && (
            <Notice tone="plain">
              Are these the readings of points that are waiting? Then use{" "}
              <SheetLink rig={holder.name} onClick={onClose} /> instead, which takes a worksheet.
            </Notice>
          )}
          <div class="field">
            <label for={id}>CSV, Excel or JSON file</label>
            <input id={id} ref={picker} type="file" accept=".csv,.tsv,.txt,.json,.xlsx" required />
          </div>
          <div class="fields">
            <Field
              name="value"
              label="Title of the readings' column"
              initial={readingOf(session).key ?? "value"}
            />
            <Field name="decimal" label="Decimal mark" options={DECIMALS} />
          </div>
        </Form>
      )}
    </Dialog>
  );
}

function Receipt(props: Imported & Closable): JSX.Element {
  const { message, outside, failed, waiting = [], onClose } = props;
  const { rigs } = useView().session;
  const holder = rigs.find(({ points }) => points.some((point) => waiting.includes(point.id)));
  return (
    <>
      <Notice tone={holder ? "warning" : "good"}>{message}</Notice>
      {holder && (
        <p>
          An import answers no waiting point. Give their readings in{" "}
          <SheetLink rig={holder.name} onClick={onClose} />, which also takes a filled-in worksheet.
        </p>
      )}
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

function SheetLink({ rig, onClick }: { rig: string; onClick(): void }): JSX.Element {
  const { id } = useView().session;
  return (
    <a href={addressOf({ page: "session", id, rig, as: "sheet" })} onClick={onClick}>
      the bench sheet
    </a>
  );
}
