import type { JSX } from "preact";
import type { Summary } from "../../schemas/replies.js";
import { capitalised, count, whole } from "../format.js";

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
