import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { largest, smallest } from "../../maths/vector.js";
import type { Measurement, Overview } from "../../schemas/replies.js";
import { Level, Lines } from "../chart/layers.js";
import { Legend } from "../chart/legend.js";
import { readingScale, scaleAround, type Place } from "../chart/scale.js";
import { whole, withUnit } from "../format.js";
import { Card } from "../parts/card.js";
import { useIsPaper } from "../parts/paper.js";
import { useView } from "../session/context.js";
import { likelyRange } from "../session/expected.js";
import { countedValues } from "../session/outcome.js";
import { readingOf } from "../session/quantities.js";
import { limitsOf } from "./measured-limits.js";
import { Limited } from "./outputs.js";
import { keysOf, Plot } from "./plot.js";
import { BAND_WORDS, traceOf } from "./trace.js";

/** An overview holds at least this many of the newest readings unthinned. */
const LATEST = 50;
/** Readings that span more than this ratio may be shown on a log scale. */
const WIDE_RATIO = 30;
const POINTS = "The dots were read away from the setting to use, so many are worse than the line.";

export function Progress({ measurements, estimates, thinned }: Overview): JSX.Element {
  const view = useView();
  const { session } = view;
  const reading = readingOf(session);
  const [isLatest, setLatest] = useState(false);
  // On the way down to zero, a linear scale would show all but the first readings as one flat line.
  const [prefersLog, setPrefersLog] = useState(reading.goal === "minimize");
  const all = isLatest ? measurements.slice(-LATEST) : measurements;
  const rows = all.filter(({ value, state }) => value !== null || state === "failed");
  const startValue = isLatest ? undefined : session.diagnostics.startValue;

  // A retraction or an import moves the estimate without an iteration, so the newest is added.
  const steps = [...estimates, { seq: all.at(-1)!.seq, estimate: session.estimate }].flatMap(
    ({ seq, estimate: { value, stderr } }) =>
      value === undefined || seq < all[0].seq - 1 ? [] : { at: seq, value, stderr },
  );
  const { line, band } = traceOf(steps);

  const values = countedValues(rows, session);
  const isWide = smallest(values) > 0 && largest(values) > WIDE_RATIO * smallest(values);
  const isLog = isWide && prefersLog;
  const limits = limitsOf(view, reading);
  const levels = [startValue, reading.target, limits.min, limits.max].map((level) => level ?? NaN);
  const reach = steps.flatMap((step) => (isLog ? step.value : likelyRange(step)));
  const y = scaleAround([...values, ...reach, ...levels], isLog);

  const tools = (
    <>
      {isWide && <Toggle label="Log scale" isOn={prefersLog} set={setPrefersLog} />}
      {measurements.length > LATEST && (
        <Toggle label={`Latest ${LATEST}`} isOn={isLatest} set={setLatest} />
      )}
    </>
  );
  const hints = [
    POINTS,
    thinned && !isLatest && `They are a sample of ${whole(session.stored)}, with its extremes.`,
    !useIsPaper() && <span class="for-mouse">Drag across any plot to zoom.</span>,
  ];
  return (
    <Card title="Progress" hint={hints.map((hint) => [hint, " "])} tools={tools}>
      <Plot
        key={`${isLog} ${isLatest}`}
        description="The readings in the order taken, and the reading expected at the best setting"
        size="large"
        x={{ ...readingScale(all), label: "Readings, in the order taken" }}
        y={{ ...y, label: reading.key && withUnit(reading) }}
        rows={rows}
        placeOf={({ seq, value }) => [seq, value ?? -Infinity]}
        under={
          <>
            <Limited {...limits} />
            <Lines kind="band" lines={[band]} />
            <Lines kind="error-bar" lines={rows.flatMap(barOf)} />
            {startValue !== undefined && <Level at={startValue} />}
            {reading.target !== undefined && <Level at={reading.target} kind="level target" />}
          </>
        }
      >
        <Lines kind="line" lines={[line]} />
      </Plot>
      <Legend
        keys={{
          ...keysOf(rows, session),
          "error-bar": rows.some(({ stderr }) => stderr) && "A reading's own error bar",
          line: line.length > 1 && "Expected at the setting to use",
          band: band.length > 2 && BAND_WORDS,
          level: startValue !== undefined && "At the start",
          "level target": reading.target !== undefined && "Target",
          "level limit": (limits.min ?? limits.max) !== undefined && "Limit",
        }}
      />
    </Card>
  );
}

function barOf({ seq, value, stderr }: Measurement): Place[][] {
  return value !== null && stderr ? [[-1, 1].map((side) => [seq, value + side * stderr])] : [];
}

function Toggle(props: { label: string; isOn: boolean; set(isOn: boolean): void }): JSX.Element {
  return (
    <button class="small" aria-pressed={props.isOn} onClick={() => props.set(!props.isOn)}>
      {props.label}
    </button>
  );
}
