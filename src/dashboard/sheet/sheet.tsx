import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Turn } from "../../schemas/replies.js";
import { pathOf, post } from "../api/request.js";
import { count } from "../format.js";
import type { Hand } from "../hand/by-hand.js";
import {
  amendmentOf,
  boxesOf,
  ERROR_BAR,
  FAILED,
  isTellable,
  NOTE,
  tellOf,
} from "../hand/entry.js";
import { Card } from "../parts/card.js";
import { Form } from "../parts/form.js";
import { Notice } from "../parts/notice.js";
import { objection, rethrowRenamed } from "../parts/typed.js";
import { useLiveView } from "../session/context.js";
import { useDrafts } from "./drafts.js";
import { Leftovers } from "./leftovers.js";
import { readPaste } from "./paste.js";
import { useRows, type Row } from "./rows.js";
import { cellName, SheetTable } from "./table.js";
import { PastedWorksheet, WorksheetButtons } from "./worksheet.js";

/** The waiting batch as a table: to print, to type into in any order, or to paste into. */
export function Sheet(hand: Hand): JSX.Element {
  const [turned, setTurned] = useState(0);
  return <Batch key={turned} {...hand} turnOver={() => setTurned(turned + 1)} />;
}

function Batch({ rig, caution, tools, turnOver }: Hand & { turnOver(): void }): JSX.Element {
  const { session, rules, live } = useLiveView();
  const { rows, coming, reload } = useRows(rig);
  const drafts = useDrafts(session.id, rig);
  const [fault, setFault] = useState<string>();
  const [receipt, setReceipt] = useState<string>();
  const [worksheet, setWorksheet] = useState<{ text: string; rows: number }>();
  const boxes = [...boxesOf(session), ERROR_BAR, NOTE];

  const entries = rows.map((row) => ({ ...row, entry: drafts.entryOf(row.id) }));
  const fresh = entries.filter(({ told, entry }) => !told && isTellable(session, entry));
  const amended = entries.flatMap(({ id, told, entry }) => {
    const amendment = told && told.state !== "retracted" && amendmentOf(session, entry, told);
    return amendment ? { id, entry, amendment } : [];
  });

  /** Amendments go first, so that the next batch is chosen from the right readings. */
  async function submit(): Promise<void> {
    setFault(undefined);
    setReceipt(undefined);
    if (fresh.length + amended.length === 0) throw objection("", "Type a reading first.");
    const sent: { id: number; entry: ReadonlyMap<string, string> }[] = [];
    try {
      for (const one of amended) {
        await post(pathOf(session.id, "measurements", one.id, "amend"), one.amendment).catch(
          (error) => rethrowRenamed(error, (field) => cellName(one.id, field)),
        );
        sent.push(one);
      }
      if (fresh.length === 0) return;
      const measurements = fresh.map(({ id, entry }) => ({ point: id, ...tellOf(session, entry) }));
      await post(pathOf(session.id, "tell"), { rig, measurements }).catch((error) =>
        rethrowRenamed(error, (field) =>
          field.replace(/^measurements\[(\d+)\]\./, (_, k) => cellName(fresh[k].id, "")),
        ),
      );
      sent.push(...fresh);
    } finally {
      await Promise.allSettled([reload(), live.catchUp()]);
      for (const { id, entry } of sent) drafts.forget(id, entry);
    }
  }

  function paste(text: string, row: number, column: number): boolean {
    const pasted = readPaste(
      text,
      rows.slice(row).map(({ id }) => id),
      boxes.slice(column),
    );
    setFault(pasted.kind === "misfit" ? pasted.why : undefined);
    if (pasted.kind === "cells") drafts.write(pasted.drafts);
    if (pasted.kind === "worksheet") setWorksheet({ text, rows: pasted.rows });
    return pasted.kind !== "text";
  }

  /** The server matches a worksheet's rows by their points, and says what it made of them. */
  async function tellWorksheet(file: Blob): Promise<void> {
    setReceipt(undefined);
    const path = `${pathOf(session.id, "tell")}?${new URLSearchParams({ rig })}`;
    setReceipt((await post<Turn>(path, file)).message);
    await live.catchUp();
  }

  const attempt = (action: Promise<void>): Promise<void> =>
    action.then(
      () => setFault(undefined),
      ({ message }: Error) => setFault(message),
    );
  const order = rules.limitsMoves ? "Measure in this order, and type" : "Type, in any order,";
  const steps = `${order} or paste the readings. Write “${FAILED}” for one that failed. A recorded one can be typed over, and an output filled in later.`;
  return (
    <Card class="bench sheet" title="Bench sheet" hint={caution ?? steps} tools={tools}>
      {rows.some(({ isWithdrawn }) => isWithdrawn) && (
        <Notice tone="warning">
          <strong>Do not set the points that are struck through.</strong> They were withdrawn. If
          you have their readings already, you can still record them.
        </Notice>
      )}
      <Leftovers {...{ rig, rows, drafts }} />
      <Form
        action={actionText(fresh.length, amended.length)}
        submit={submit}
        otherButtons={<WorksheetButtons {...{ rig, attempt }} tell={tellWorksheet} />}
      >
        <SheetTable {...{ rows, boxes, drafts, paste }} />
        {fault && <Notice tone="bad">{fault}</Notice>}
        {receipt && <Notice tone="plain">{receipt}</Notice>}
        <Tally {...{ rows, coming, turnOver }} hasUnsent={fresh.length + amended.length > 0} />
      </Form>
      {worksheet && (
        <PastedWorksheet
          tell={tellWorksheet}
          {...worksheet}
          onClose={() => setWorksheet(undefined)}
        />
      )}
    </Card>
  );
}

function actionText(fresh: number, amended: number): string {
  if (amended === 0) return fresh > 0 ? `Record ${count(fresh, "reading")}` : "Record";
  return fresh > 0 ? `Record ${fresh} and amend ${amended}` : `Amend ${count(amended, "reading")}`;
}

function Tally(props: {
  rows: readonly Row[];
  coming: number;
  hasUnsent: boolean;
  turnOver(): void;
}): JSX.Element {
  const { rows, coming, hasUnsent, turnOver } = props;
  return (
    <div class="buttons tally">
      <p role="status">
        {rows.filter(({ told }) => told).length} of {rows.length} recorded.{" "}
        {coming > 0 && `The next ${coming === 1 ? "point is" : `${coming} points are`} ready.`}
      </p>
      {coming > 0 && (
        <button type="button" class="primary" disabled={hasUnsent} onClick={turnOver}>
          Next batch
        </button>
      )}
    </div>
  );
}
