import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Point } from "../../schemas/replies.js";
import { Card } from "../parts/card.js";
import { Notice } from "../parts/notice.js";
import { addressOf } from "../route.js";
import { useView } from "../session/context.js";
import { settingLine } from "../session/rounding.js";
import { Setting } from "../session/setting.js";
import { ReadingForm } from "./reading-form.js";
import { DEFAULT_RIG } from "./start.js";
import { usePoints } from "./use-points.js";

/** Where a person measures: set these values, type the reading, press Enter. */
export function Bench({ rig }: { rig: string }): JSX.Element {
  const { session, rules } = useView();
  const { points, refusal } = usePoints(rig);
  const [receipt, setReceipt] = useState("");
  // The person may be away at the instrument. Were the point swapped under them, their reading
  // would be stored for the wrong setting; so it stays until they record it or move on.
  const [inHand, setInHand] = useState<Point>();
  const [lastRecorded, setLastRecorded] = useState<number>();
  const fresh = points.filter(({ id }) => id !== lastRecorded);
  if (!inHand && fresh.length > 0) setInHand(fresh[0]);
  const point: Point | undefined = inHand ?? fresh[0];
  const [isSending, setSending] = useState(false);
  const isWithdrawn = point && !isSending && !points.some(({ id }) => id === point.id);
  const following = fresh.find(({ id }) => id !== point?.id);

  const onRecorded = (words: string): void => {
    setReceipt(words);
    setLastRecorded(point.id);
    setInHand(undefined);
  };
  return (
    <Card
      class={`bench ${isWithdrawn ? "withdrawn" : ""}`}
      title={point ? `Measure point ${point.id}` : "Measure by hand"}
      hint={`Set ${rig === DEFAULT_RIG ? "the rig" : `rig ${rig}`} to these values, type what you read, and press Enter.`}
      tools={
        <a class="button small" href={addressOf({ page: "session", id: session.id })}>
          Close
        </a>
      }
    >
      {refusal && <Notice tone="bad">{refusal}</Notice>}
      {isWithdrawn && (
        <Notice tone="warning">
          <strong>Do not set this point.</strong> It was withdrawn, or measured by someone else. If
          you have its reading already, you can still record it.{" "}
          <button class="small" onClick={() => setInHand(undefined)}>
            Go to the next point
          </button>
        </Notice>
      )}
      {point ? (
        <div class="columns uneven">
          <div class="stack">
            <Setting x={point.vector} />
            {following && !isWithdrawn && (
              <p class="hint">After this: {settingLine(rules, following.vector)}</p>
            )}
          </div>
          <ReadingForm key={point.id} {...{ point, rig, setSending, onRecorded }} />
        </div>
      ) : (
        <p class="quiet">{refusal ? "" : idleWords(session.status === "paused")}</p>
      )}
      <p class="receipt" role="status">
        {receipt}
      </p>
    </Card>
  );
}

const idleWords = (isPaused: boolean): string =>
  isPaused
    ? "Resume the session to get the next point."
    : "Waiting for a point. If none comes, other rigs hold the rest of the budget.";
