import type { JSX } from "preact";
import type { Overview } from "../../schemas/replies.js";
import { Marks } from "../chart/layers.js";
import { Legend } from "../chart/legend.js";
import { knobScale, scaleAround } from "../chart/scale.js";
import { withUnit } from "../format.js";
import { Card } from "../parts/card.js";
import { useView } from "../session/context.js";
import { countedValues } from "../session/outcome.js";
import { nounOf, readingOf } from "../session/quantities.js";
import { OutOfBounds } from "./knob-paths.js";
import { keysOf, Plot } from "./plot.js";
import { spreadOut } from "./spread.js";

/** With one knob there is no pair to map, but the whole curve can be seen. */
export function Response({ measurements }: Overview): JSX.Element {
  const { session, rules } = useView();
  const [axis] = rules.axes;
  const { vector, value } = session.estimate;
  const tried = measurements.map((row) => row.vector[0]);
  return (
    <Card title={`The ${nounOf(readingOf(session))} against the knob`}>
      <Plot
        description={`The readings, by ${axis.name}`}
        size="large"
        x={{ ...knobScale(axis, [...tried, ...vector]), label: withUnit(axis.parameter) }}
        y={scaleAround([...countedValues(measurements, session), value ?? NaN])}
        rows={measurements}
        placeOf={(row) => [spreadOut(rules.axes, row, 0), row.value ?? -Infinity]}
        under={<OutOfBounds along="x" axis={axis} />}
      >
        {value !== undefined && <Marks name="now" places={[[vector[0], value]]} />}
      </Plot>
      <Legend
        keys={{ ...keysOf(measurements, session), now: value !== undefined && "Setting to use" }}
      />
    </Card>
  );
}
