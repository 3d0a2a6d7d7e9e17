import type { JSX } from "preact";
import type { Session } from "../../schemas/replies.js";
import { brief } from "../format.js";
import { Card } from "../parts/card.js";
import { Notice } from "../parts/notice.js";
import { useView } from "./context.js";
import { expectedText, valueText, verdictOf } from "./verdict.js";

export function Outlook(): JSX.Element {
  const { session } = useView();
  const { estimate, diagnostics, goal, status } = session;
  const { startValue } = diagnostics;
  const { tone, words } = verdictOf(session);
  const expected = expectedText(estimate);
  const change = (estimate.value ?? NaN) - (startValue ?? NaN);
  return (
    <Card title={status === "done" ? "Did it work?" : "Is it working?"} class="outlook">
      <Notice tone={tone}>
        <strong>{words}</strong>
      </Notice>
      <dl class="figures">
        <div>
          <dt>Expected reading</dt>
          <dd>
            {expected ? <strong>{expected.value}</strong> : <span class="unit">Not known yet</span>}{" "}
            {expected?.error && (
              <span class="unit" title="One standard error">
                ± {expected.error}
              </span>
            )}
          </dd>
          <dd class="hint">{goal === "maximize" ? "higher" : "lower"} is better</dd>
        </div>
        {!Number.isNaN(change) && (
          <div>
            <dt>Since the start</dt>
            <dd>
              <strong>
                {change > 0 && "+"}
                {valueText(change, estimate)}
              </strong>
            </dd>
            <dd class="hint">from {valueText(startValue!, estimate)}</dd>
          </div>
        )}
      </dl>
      <p class="quiet">{advice(session)}</p>
    </Card>
  );
}

function advice({ status, track, diagnostics: { noise, moreReadingsPay } }: Session): string {
  const scatter = noise ? `Single readings scatter by about ${brief(noise, 2)}.` : "";
  if (track && status !== "done") return `It keeps following the best setting. ${scatter}`;
  if (moreReadingsPay === undefined) return scatter;
  const prospect = moreReadingsPay ? "are likely to improve on this" : "are unlikely to gain much";
  return `More readings ${prospect}. ${scatter}`;
}
