import type { JSX } from "preact";
import { Actions } from "../actions/actions.js";
import { titleOf } from "../format.js";
import { BudgetUsed, Status } from "../parts/status.js";
import { Ago } from "../parts/time.js";
import { useView } from "./context.js";

export function Heading({ isByHand }: { isByHand: boolean }): JSX.Element {
  const { session } = useView();
  const { status, reason, lastReadingAt } = session;
  return (
    <header class="page-head">
      <div class="identity">
        <h1>{titleOf(session)}</h1>
        <p class="standing">
          <Status status={status} />
          <BudgetUsed {...session} />
          {lastReadingAt && (
            <span>
              Last reading <Ago time={lastReadingAt} />
            </span>
          )}
          {status === "done" && !session.pausedBy && <span>{reason}</span>}
        </p>
      </div>
      <Actions isByHand={isByHand} />
    </header>
  );
}
