import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { largest, smallest } from "../../maths/vector.js";
import type { Overview } from "../../schemas/replies.js";
import { whole } from "../format.js";
import { Card } from "../parts/card.js";
import { useView } from "../session/context.js";
import { countedValues } from "../session/outcome.js";
import { SURE_ERRORS } from "../session/verdict.js";
import { Legend } from "./legend.js";
import type { Pen } from "./pen.js";
import { Plot } from "./plot.js";
import { readingScale, scaleAround, type Place } from "./scale.js";

/** An overview holds at least this many of the newest readings unthinned. */
const LATEST = 50;
/** Readings that span more than this ratio may be shown on a log scale. */
const WIDE_RATIO = 30;
const TRIALS =
  "The dots are trials away from the setting to use, so many read worse than the line.";

export function Progress({ measurements, estimates, thinned }: Overview): JSX.Element {
  const { session } = useView();
  const [isZoomed, setZoomed] = useState(false);
  // On the way down to zero, a linear scale would show all but the first readings as one flat line.
  const [prefersLog, setPrefersLog] = useState(session.goal === "minimize");
  const rows = isZoomed ? measurements.slice(-LATEST) : measurements;
  const startValue = isZoomed ? undefined : session.diagnostics.startValue;

  // A retraction or an import moves the estimate without an iteration, so the newest is added.
  const newest = { seq: rows.at(-1)!.seq, estimate: session.estimate };
  const { line, band } = traceOf([...estimates, newest]);

  const values = countedValues(rows, session);
  const isWide = smallest(values) > 0 && largest(values) > WIDE_RATIO * smallest(values);
  // Early estimates can be wild, so only the later ones stretch the scale.
  const settled = line.flatMap(([seq, value]) => (seq >= rows[rows.length >> 1].seq ? value : []));
  const y = scaleAround([...values, ...settled, startValue ?? NaN], isWide && prefersLog);
  const under = (pen: Pen): void => {
    pen.area(band);
    if (startValue !== undefined) pen.level(startValue, "quiet");
  };

  const tools = (
    <>
      {isWide && <Toggle label="Log scale" isOn={prefersLog} set={setPrefersLog} />}
      {measurements.length > LATEST && (
        <Toggle label={`Latest ${LATEST}`} isOn={isZoomed} set={setZoomed} />
      )}
    </>
  );
  const sample = ` They are a sample of ${whole(session.stored)} that keeps the highs and lows.`;
  return (
    <Card title="Progress" hint={TRIALS + (thinned && !isZoomed ? sample : "")} tools={tools}>
      <Plot
        description="The readings in the order taken, and the reading expected at the best setting"
        size="large"
        x={{ ...readingScale(rows), label: "Readings, in the order taken" }}
        {...{ y, rows, under }}
        placeOf={({ seq, value }) => [seq, value ?? -Infinity]}
        over={(pen) => pen.line(line)}
      />
      <Legend
        rows={rows}
        others={{
          line: line.length > 1 && "Expected at the setting to use",
          band: band.length > 2 && `Likely range (${SURE_ERRORS} standard errors)`,
          level: startValue !== undefined && "At the start",
        }}
      />
    </Card>
  );
}

type Step = Pick<Overview["estimates"][0], "seq" | "estimate">;

/** The expected reading as a line, and the outline of its likely range, where each is known. */
function traceOf(steps: readonly Step[]): { line: Place[]; band: Place[] } {
  const along = (offset: (stderr: number) => number): Place[] =>
    steps
      .map(({ seq, estimate: { value = NaN, stderr = NaN } }): Place => [
        seq,
        value + offset(stderr),
      ])
      .filter(([, value]) => !Number.isNaN(value));
  const edge = (side: number): Place[] => along((stderr) => side * SURE_ERRORS * stderr);
  return { line: along(() => 0), band: [...edge(1), ...edge(-1).reverse()] };
}

function Toggle(props: { label: string; isOn: boolean; set(isOn: boolean): void }): JSX.Element {
  return (
    <button class="small" aria-pressed={props.isOn} onClick={() => props.set(!props.isOn)}>
      {props.label}
    </button>
  );
}
