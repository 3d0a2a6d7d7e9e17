import type { JSX } from "preact";
import { same, sum } from "../../maths/vector.js";
import type { Best, Session } from "../../schemas/replies.js";
import { brief, count, readingText } from "../format.js";
import { Card } from "../parts/card.js";
import { Notice } from "../parts/notice.js";
import { useIsPaper } from "../parts/paper.js";
import { useView } from "./context.js";
import { expectedLine, expectedText } from "./expected.js";
import { ExpectedFigures, Figure } from "./figures.js";
import { nounOf, objectivesOf, readingOf } from "./quantities.js";
import { settingLine } from "./rounding.js";
import { VERDICTS } from "./verdict.js";

export function Outlook(): JSX.Element {
  const { session } = useView();
  const { estimate, verdict, best, status } = session;
  const objectives = objectivesOf(session);
  return (
    <Card title={status === "done" ? "Did it work?" : "Is it working?"} class="outlook">
      <Notice tone={VERDICTS[verdict.code].tone}>
        <strong>{verdict.message}</strong>
      </Notice>
      <dl class="figures">
        <ExpectedFigures quantities={objectives} at={estimate} />
        {verdict.gain !== undefined && (
          <Figure
            name="Gain on the start"
            expected={{ value: verdict.gain, stderr: verdict.stderr }}
            unit={objectives[0].unit}
            hint={startText(session)}
          />
        )}
      </dl>
      <p class="quiet">{advice(session)}</p>
      {best && <BestMeasured {...best} />}
    </Card>
  );
}

function startText({ diagnostics: { startValue }, verdict: { stderr } }: Session): string {
  return startValue === undefined
    ? ""
    : `from ${expectedText({ value: startValue, stderr }).value}`;
}

/** A better figure may stand in the log, if it broke a limit or cost another objective too much. */
function bestTitle(session: Session): string {
  const [first, ...others] = objectivesOf(session).map(nounOf);
  const { softConstraints, safeConstraints = [], pauseUnless = [] } = session;
  const hasLimits = [softConstraints, safeConstraints, pauseUnless].flat().length > 0;
  const measured = hasLimits ? "measured within the limits" : "measured";
  return others.length > 0 ? `Best compromise ${measured}: ${first}` : `Best ${first} ${measured}:`;
}

function BestMeasured(best: Best): JSX.Element {
  const { session, rules } = useView();
  const reading = readingOf(session);
  const value =
    best.readings > 1
      ? `${expectedLine(best, reading.unit)}, the mean of ${count(best.readings, "reading")}`
      : `${readingText(best.value, session.diagnostics.noise)} ${reading.unit ?? ""}`;
  return (
    <details class="best" open={useIsPaper()}>
      <summary>
        {bestTitle(session)} {value}
      </summary>
      <p class="quiet">
        {same(best.vector, session.estimate.vector)
          ? "At the setting to use."
          : `At ${settingLine(rules, best.vector, Infinity)}.`}
      </p>
    </details>
  );
}

function advice({ status, track, used, diagnostics }: Session): string {
  const { noise, moreReadingsPay, safeConstraints = [] } = diagnostics;
  const breaches = sum(safeConstraints.map((limit) => limit.breaches));
  const prospect = moreReadingsPay ? "are likely to improve on this" : "are unlikely to gain much";
  const sentences = [
    track && status !== "done"
      ? "It keeps following the best setting."
      : moreReadingsPay !== undefined && `More readings ${prospect}.`,
    noise && `Single readings scatter by about ${brief(noise, 2)}.`,
    breaches > 0
      ? `A safe limit has been broken ${count(breaches, "time")}.`
      : safeConstraints.length > 0 && used > 0 && "No reading has broken a safe limit.",
  ];
  return sentences.filter(Boolean).join(" ");
}
