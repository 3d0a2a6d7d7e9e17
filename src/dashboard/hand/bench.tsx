import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Measurement } from "../../schemas/replies.js";
import { Card } from "../parts/card.js";
import { Notice } from "../parts/notice.js";
import { useLiveView, useView } from "../session/context.js";
import { measuredText } from "../session/outcome.js";
import { settingLine } from "../session/rounding.js";
import { Setting } from "../session/setting.js";
import type { Hand } from "./by-hand.js";
import { usePointInHand } from "./point-in-hand.js";
import { AmendingForm, ReadingForm } from "./reading-form.js";
import { DEFAULT_RIG } from "./start.js";
import { useTold } from "./told.js";

/** Where a person measures: set these values, type the reading, press Enter. */
export function Bench({ rig, caution, tools }: Hand): JSX.Element {
  const { session, rules, live } = useLiveView();
  const { point, following, isWithdrawn, settle } = usePointInHand(rig);
  const [last, setLast] = useState({ id: 0, after: session.stored });
  const told = useTold(last.after);
  const saved = told.rows.get(last.id);
  const [isAmending, setAmending] = useState(false);

  async function record(reading: object): Promise<void> {
    await settle(() => live.act(["tell"], { rig, point: point!.id, ...reading }));
    setLast({ id: point!.id, after: session.stored });
  }

  if (saved && isAmending && saved.state !== "retracted") {
    return <TakenBack row={saved} reload={told.reload} onDone={() => setAmending(false)} />;
  }
  const subject = rig === DEFAULT_RIG ? "the rig" : `rig ${rig}`;
  return (
    <Card
      class={`bench ${isWithdrawn ? "withdrawn" : ""}`}
      title={point ? `Measure point ${point.id}` : "Measure by hand"}
      hint={caution ?? `Set ${subject} to these values, type what you read, and press Enter.`}
      tools={tools}
    >
      {isWithdrawn && <Withdrawn moveOn={() => settle()} />}
      {point && (
        <div class="columns uneven">
          <div class="stack">
            <Setting x={point.vector} />
            {following && (
              <p class="hint">After this: {settingLine(rules, following.vector, 16)}</p>
            )}
          </div>
          <ReadingForm key={point.id} record={record} />
        </div>
      )}
      {saved && saved.state !== "retracted" && (
        <Receipt row={saved} takeBack={() => setAmending(true)} />
      )}
    </Card>
  );
}

function Withdrawn({ moveOn }: { moveOn(): void }): JSX.Element {
  return (
    <Notice tone="warning">
      <strong>Do not set this point.</strong> It was withdrawn, or measured by someone else. If you
      have its reading already, you can still record it.{" "}
      <button class="small" onClick={moveOn}>
        Go to the next point
      </button>
    </Notice>
  );
}

function Receipt({ row, takeBack }: { row: Measurement; takeBack(): void }): JSX.Element {
  const text = measuredText(row, useView().session) ?? (row.state === "failed" && "failed");
  return (
    <div class="buttons">
      <p class="receipt" role="status">
        Point {row.point} is saved{text && ` as ${text}`}.
      </p>
      <button class="small" onClick={takeBack}>
        Take it back
      </button>
    </div>
  );
}

/** What is typed next goes to the same point, and the point in hand goes on waiting. */
function TakenBack(props: {
  row: Measurement;
  reload(): Promise<void>;
  onDone(): void;
}): JSX.Element {
  const { row, reload, onDone } = props;
  const { live } = useLiveView();
  async function amend(amendment?: object): Promise<void> {
    if (amendment) await live.act(["measurements", row.point, "amend"], amendment).then(reload);
    onDone();
  }
  const cancel = (
    <button type="button" onClick={onDone}>
      Leave it as it is
    </button>
  );
  return (
    <Card
      class="bench amending"
      title={`Amend point ${row.point}`}
      hint="Set nothing. Type what this point really read, and press Enter."
    >
      <div class="columns uneven">
        <div class="stack">
          <Setting x={row.vector} isModest />
        </div>
        <AmendingForm {...{ row, amend }} otherButtons={cancel} />
      </div>
    </Card>
  );
}
