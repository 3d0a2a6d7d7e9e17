import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { RetractDialog, type Retractable } from "../actions/retract.js";
import { Card } from "../parts/card.js";
import { Notice } from "../parts/notice.js";
import { addressOf } from "../route.js";
import { useView } from "../session/context.js";
import { settingLine } from "../session/rounding.js";
import { Setting } from "../session/setting.js";
import { usePointInHand } from "./point-in-hand.js";
import { ReadingForm, type TypedReading } from "./reading-form.js";
import { DEFAULT_RIG } from "./start.js";

const PAUSED = "The session is paused. Record a reading that you have taken, but set nothing new.";
const NO_POINT = "Waiting for a point. If none comes, other rigs hold the rest of the budget.";

/** Where a person measures: set these values, type the reading, press Enter. */
export function Bench({ rig }: { rig: string }): JSX.Element {
  const { session, rules, live } = useView();
  const { point, following, isWithdrawn, refusal, settle } = usePointInHand(rig);
  const [saved, setSaved] = useState<Retractable>();

  async function record(reading: TypedReading): Promise<void> {
    const { id, vector } = point!;
    await settle(() => live.act(["tell"], { rig, point: id, ...reading }));
    setSaved({ point: id, vector, reading: reading.value });
  }
  // A retraction withdraws the point in hand, and the person who made it needs no telling.
  const onRetracted = (): void => {
    setSaved(undefined);
    void settle();
  };

  const subject = rig === DEFAULT_RIG ? "the rig" : `rig ${rig}`;
  const steps = `Set ${subject} to these values, type what you read, and press Enter.`;
  const close = (
    <a class="button small" href={addressOf({ page: "session", id: session.id })}>
      Close
    </a>
  );
  return (
    <Card
      class={`bench ${isWithdrawn ? "withdrawn" : ""}`}
      title={point ? `Measure point ${point.id}` : "Measure by hand"}
      hint={session.status === "paused" ? PAUSED : point ? steps : !refusal && NO_POINT}
      tools={close}
    >
      {refusal && <Notice tone="bad">{refusal}</Notice>}
      {isWithdrawn && <Withdrawn moveOn={() => settle()} />}
      {point && (
        <div class="columns uneven">
          <div class="stack">
            <Setting x={point.vector} />
            {following && <p class="hint">After this: {settingLine(rules, following.vector)}</p>}
          </div>
          <ReadingForm key={point.id} record={record} />
        </div>
      )}
      {saved && <Receipt saved={saved} onRetracted={onRetracted} />}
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

function Receipt({ saved, onRetracted }: { saved: Retractable; onRetracted(): void }): JSX.Element {
  const [isAsking, setAsking] = useState(false);
  return (
    <div class="buttons">
      <p class="receipt" role="status">
        Point {saved.point} is saved as {saved.reading ?? "failed"}.
      </p>
      {saved.reading && (
        <button class="small" onClick={() => setAsking(true)}>
          Take it back
        </button>
      )}
      {isAsking && (
        <RetractDialog {...saved} onRetracted={onRetracted} onClose={() => setAsking(false)} />
      )}
    </div>
  );
}
