import type { JSX } from "preact";
import { largest, smallest, type Vector } from "../../maths/vector.js";
import type { SessionPage } from "../../schemas/replies.js";
import { listOf } from "../../words.js";
import { brief, titleOf } from "../format.js";
import { BudgetUsed, Status } from "../parts/status.js";
import { Ago } from "../parts/time.js";
import { addressOf } from "../route.js";
import { expectedLine } from "../session/expected.js";
import { aimText, readingOf } from "../session/quantities.js";
import { VERDICTS } from "../session/verdict.js";

export function SessionRow({ session }: { session: SessionPage["sessions"][0] }): JSX.Element {
  const { id, status, estimate, verdict, trend, lastReadingAt } = session;
  const reading = readingOf(session);
  const expected = reading.expected(estimate);
  const { tone, name: verdictName } = VERDICTS[verdict.code];
  const setting = Object.entries(estimate.x).map(
    ([name, value]) => `${name} = ${typeof value === "string" ? value : brief(value)}`,
  );
  return (
    <li>
      <div class="what">
        <a href={addressOf({ page: "session", id })}>{titleOf(session)}</a>
        <p class="hint">{listOf(setting, 3)}</p>
      </div>
      <Status status={status} />
      <div class="expected">
        <p title={aimText(reading)}>
          {reading.key}{" "}
          {expected ? (
            <strong>{expectedLine(expected, reading.unit)}</strong>
          ) : (
            <span class="quiet">Not known yet</span>
          )}
        </p>
        <p class={`verdict ${tone}`}>{verdictName}</p>
      </div>
      <Sparkline values={trend} />
      <div class="spent">
        <BudgetUsed {...session} />
        <p class="hint">
          {lastReadingAt ? (
            <>
              last reading <Ago time={lastReadingAt} />
            </>
          ) : (
            "none yet"
          )}
        </p>
      </div>
    </li>
  );
}

function Sparkline({ values }: { values: Vector }): JSX.Element {
  const [low, high] = [smallest(values), largest(values)];
  const points = values.map((value, i) => {
    const height = high > low ? (value - low) / (high - low) : 0.5;
    return `${(100 * i) / Math.max(1, values.length - 1)},${30 * (1 - height)}`;
  });
  return (
    <svg class="sparkline" viewBox="-2 -2 104 34" role="img" aria-label="Trend of the readings">
      <polyline points={points.join(" ")} />
    </svg>
  );
}
