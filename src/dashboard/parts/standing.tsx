import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Summary } from "../../schemas/replies.js";
import { serverNow } from "../api/clock.js";
import { ago, capitalised, count, timeText, whole } from "../format.js";

/** Each status has a shape of its own, so colour is never the only sign. */
export function Status({ status }: Pick<Summary, "status">): JSX.Element {
  return <span class={`status ${status}`}>{capitalised(status)}</span>;
}

export function BudgetUsed({ used, budget }: Pick<Summary, "used" | "budget">): JSX.Element {
  if (budget === undefined) return <span class="budget">{count(used, "reading")}</span>;
  return (
    <span class="budget">
      {whole(used)} of {count(budget, "reading")}
      <progress value={used} max={budget} aria-label="Budget used" />
    </span>
  );
}

export function Ago({ time }: { time: string }): JSX.Element {
  const [, setTick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTick(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  return (
    <time dateTime={time} title={timeText(time)}>
      {ago((serverNow() - Date.parse(time)) / 1000)}
    </time>
  );
}
