import type { JSX } from "preact";
import type { Measurement } from "../../schemas/replies.js";
import { readingText, timeText } from "../format.js";
import { useView } from "../session/context.js";
import { measuredText, outcomeOf } from "../session/outcome.js";
import { settingLine } from "../session/rounding.js";

export interface Pointed {
  row: Measurement;
  left: number;
  top: number;
  opensLeft: boolean;
}

const MOST_OUTPUTS = 4;

export function Tooltip({ row, left, top, opensLeft }: Pointed): JSX.Element {
  const { session, rules } = useView();
  const outcome = outcomeOf(row, session);
  const outputs = Object.entries(row.outputs).slice(0, MOST_OUTPUTS);
  return (
    // Preact sets these through the style object, which the content security policy allows.
    <div class="pointed" style={{ left: `${left}px`, top: `${top}px` }}>
      <div class={`tooltip ${opensLeft ? "left" : ""}`} role="tooltip">
        <p>
          <strong>{measuredText(row, session)}</strong>{" "}
          {outcome !== "used" && <span class="tag">{outcome}</span>}
        </p>
        {outputs.map(([name, value]) => value !== null && <p>{`${name} ${readingText(value)}`}</p>)}
        <p>{settingLine(rules, row.vector)}</p>
        <p class="hint">
          Point {row.point}, {timeText(row.at)}
        </p>
      </div>
    </div>
  );
}
