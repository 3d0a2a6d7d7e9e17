import type { ComponentChildren, JSX } from "preact";
import type { Measurement, Session } from "../../schemas/replies.js";
import { Chart, type ChartProps } from "../chart/chart.js";
import { Marks } from "../chart/layers.js";
import type { Keys } from "../chart/legend.js";
import type { Spot } from "../chart/pointer.js";
import type { Place } from "../chart/scale.js";
import { useView } from "../session/context.js";
import { outcomeOf, type Outcome } from "../session/outcome.js";
import { ReadingTip } from "./tooltip.js";

interface Props extends ChartProps {
  rows: readonly Measurement[];
  placeOf(row: Measurement): Place;
  /** Drawn below the readings' marks; the children are drawn above them. */
  under?: ComponentChildren;
}

/** The rare outcomes come last, so that they are drawn on top. */
const WORDS: Record<Outcome, string> = {
  imported: "Imported",
  used: "Reading",
  retracted: "Retracted",
  "set aside": "Set aside as a glitch",
  failed: "Failed",
};
const OUTCOMES = Object.keys(WORDS) as Outcome[];

/** Readings as marks. Unless `spots` are given, pointing names one and a click offers to correct it. */
export function Plot({ rows, placeOf, under, children, spots, ...chart }: Props): JSX.Element {
  const { session, correct } = useView();
  const spotOf = (row: Measurement): Spot => ({
    place: placeOf(row),
    tip: () => <ReadingTip row={row} />,
    // A finger has no hover, so a tap only names the reading; the log has buttons to correct it.
    pick: row.state === "retracted" ? undefined : (isTap) => isTap || correct?.(row, "retract"),
  });
  return (
    <Chart {...chart} spots={spots ?? rows.map(spotOf)}>
      {under}
      {OUTCOMES.map((outcome) => (
        <Marks
          name={outcome}
          places={rows.filter((row) => outcomeOf(row, session) === outcome).map(placeOf)}
        />
      ))}
      {children}
    </Chart>
  );
}

/** The legend's words for the kinds of reading among these. */
export function keysOf(rows: readonly Measurement[], session: Session): Keys {
  const seen = new Set(rows.map((row) => outcomeOf(row, session)));
  return Object.fromEntries(OUTCOMES.map((name) => [name, seen.has(name) && WORDS[name]]));
}
