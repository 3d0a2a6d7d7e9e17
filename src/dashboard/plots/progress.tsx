import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Overview } from "../../schemas/replies.js";
import { count } from "../format.js";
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

export function Progress({ measurements, estimates, thinned }: Overview): JSX.Element {
  const { session } = useView();
  const [isZoomed, setZoomed] = useState(false);
  const rows = isZoomed ? measurements.slice(-LATEST) : measurements;
  const startValue = isZoomed ? undefined : session.diagnostics.startValue;

  // A retraction or an import moves the estimate without an iteration, so the newest is added.
  const steps = [...estimates, { seq: rows.at(-1)!.seq, estimate: session.estimate }].flatMap(
    ({ seq, estimate: { value, stderr } }) => (value === undefined ? [] : { seq, value, stderr }),
  );
  const line = steps.map(({ seq, value }): Place => [seq, value]);
  const edge = (side: number): Place[] =>
    steps.flatMap(({ seq, value, stderr }) =>
      stderr === undefined ? [] : [[seq, value + side * SURE_ERRORS * stderr] as const],
    );
  const band = [...edge(1), ...edge(-1).reverse()];

  const landmarks = [startValue ?? NaN, session.estimate.value ?? NaN];
  const y = scaleAround([...countedValues(rows, session), ...landmarks]);
  const under = (pen: Pen): void => {
    pen.area(band);
    if (startValue !== undefined) pen.level(startValue, "quiet");
  };

  const zoom = measurements.length > LATEST && (
    <button class="small" aria-pressed={isZoomed} onClick={() => setZoomed(!isZoomed)}>
      Latest {LATEST} only
    </button>
  );
  const sample = `A sample of ${count(session.stored, "reading")} that keeps the highs and lows.`;
  return (
    <Card title="Progress" hint={thinned && !isZoomed && sample} tools={zoom}>
      <Plot
        description="The readings in the order taken, and the reading expected at the best setting"
        size="large"
        x={{ ...readingScale(rows), label: "Readings, in the order taken" }}
        y={y}
        rows={rows}
        placeOf={({ seq, value }) => [seq, value ?? -Infinity]}
        under={under}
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
