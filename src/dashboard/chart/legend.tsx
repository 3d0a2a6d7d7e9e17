import type { JSX } from "preact";
import { Shape } from "./layers.js";
import type { MarkName } from "./marks.js";
import { isRegion, Pattern, type RegionName } from "./region.js";

const STROKES = [
  "line",
  "line guessed",
  "level",
  "level limit",
  "level target",
  "error-bar",
] as const;
const FILLS = ["band", "tolerance"] as const;

type Swatch = MarkName | RegionName | (typeof STROKES)[number] | (typeof FILLS)[number];

/** The words for each thing drawn. An entry that is false is left out. */
export type Keys = Partial<Record<Swatch, string | false>>;

export function Legend({ keys }: { keys: Keys }): JSX.Element {
  const entries = Object.entries(keys).filter(([, words]) => words) as [Swatch, string][];
  return (
    <ul class="legend">
      {entries.map(([swatch, words]) => (
        <li key={swatch}>
          <svg aria-hidden>{sample(swatch)}</svg>
          {words}
        </li>
      ))}
    </ul>
  );
}

function sample(swatch: Swatch): JSX.Element {
  if (isRegion(swatch)) return <Pattern name={swatch} />;
  if (STROKES.some((kind) => kind === swatch)) return <path class={swatch} d="M0 8H30" />;
  if (FILLS.some((kind) => kind === swatch)) return <path class={swatch} d="M0 1H30V15H0z" />;
  return (
    <svg x="50%" y="50%" overflow="visible">
      <Shape name={swatch as MarkName} />
    </svg>
  );
}
