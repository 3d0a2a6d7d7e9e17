import type { JSX } from "preact";
import type { Measurement } from "../../schemas/replies.js";
import { readingText, timeText } from "../format.js";
import { useView } from "../session/context.js";
import { measuredText, outcomeOf } from "../session/outcome.js";
import { quantitiesOf } from "../session/quantities.js";
import { settingLine } from "../session/rounding.js";

const MOST_OUTPUTS = 4;
const MOST_KNOBS = 8;

export function ReadingTip({ row }: { row: Measurement }): JSX.Element {
  const { session, rules } = useView();
  const outcome = outcomeOf(row, session);
  const [reading, ...outputs] = quantitiesOf(session);
  return (
    <>
      <p>
        {reading.key} <strong>{measuredText(row, session)}</strong> {reading.unit}
        {outcome !== "used" && <span class="tag">{outcome}</span>}
      </p>
      {outputs.slice(0, MOST_OUTPUTS).map(({ name, unit = "", measured }) => {
        const value = measured(row);
        return value !== null && <p>{`${name} ${readingText(value)} ${unit}`}</p>;
      })}
      <p>{settingLine(rules, row.vector, MOST_KNOBS)}</p>
      <p class="hint">
        Point {row.point}, {timeText(row.at)}
      </p>
    </>
  );
}
