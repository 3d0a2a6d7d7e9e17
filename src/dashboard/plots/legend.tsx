import type { JSX } from "preact";
import type { Measurement } from "../../schemas/replies.js";
import { useView } from "../session/context.js";
import { outcomeOf } from "../session/outcome.js";
import { MARKS, type MarkName } from "./marks.js";
import { OUTCOMES } from "./plot.js";

type Swatch = MarkName | "line" | "band" | "level" | "forbidden";

interface Props {
  rows: readonly Measurement[];
  /** The words for whatever else is drawn. An entry that is false is left out. */
  others: Partial<Record<Swatch, string | false>>;
}

const WORDS = {
  used: "Reading",
  imported: "Imported",
  retracted: "Retracted",
  "set aside": "Set aside as a glitch",
  failed: "Failed",
};

export function Legend({ rows, others }: Props): JSX.Element {
  const { session } = useView();
  const seen = new Set(rows.map((row) => outcomeOf(row, session)));
  const entries = [
    ...OUTCOMES.filter((outcome) => seen.has(outcome)).map((outcome) => [outcome, WORDS[outcome]]),
    ...Object.entries(others).filter(([, words]) => words),
  ] as [Swatch, string][];
  return (
    <ul class="legend">
      {entries.map(([swatch, words]) => (
        <li key={swatch}>
          {swatch in MARKS ? <Mark name={swatch as MarkName} /> : <i class={swatch} />}
          {words}
        </li>
      ))}
    </ul>
  );
}

function Mark({ name }: { name: MarkName }): JSX.Element {
  const { path, ink, isFilled } = MARKS[name];
  const colour = `var(--${ink})`;
  return (
    <svg viewBox="-9 -9 18 18" aria-hidden>
      <path d={path} fill={isFilled ? colour : "none"} stroke={isFilled ? "none" : colour} />
    </svg>
  );
}
