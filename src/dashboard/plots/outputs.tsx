import type { JSX } from "preact";
import type { Measurement, Overview } from "../../schemas/replies.js";
import { useFrame } from "../chart/frame.js";
import { Level } from "../chart/layers.js";
import { Region } from "../chart/region.js";
import { readingScale, scaleAround } from "../chart/scale.js";
import { withUnit } from "../format.js";
import { Card } from "../parts/card.js";
import { Shortlist } from "../parts/shortlist.js";
import { useView } from "../session/context.js";
import { quantitiesOf, type Quantity } from "../session/quantities.js";
import { LimitStatuses } from "./limit-statuses.js";
import { beyond, type Limits } from "./limits.js";
import { limitsOf } from "./measured-limits.js";
import { Plot } from "./plot.js";

/** Whatever is measured beside the reading, and how each limit stands. */
export function Outputs({ measurements }: Overview): JSX.Element | null {
  const { session } = useView();
  const { softConstraints, safeConstraints = [] } = session;
  const outputs = quantitiesOf(session).slice(1);
  const hasLimits = softConstraints.length + safeConstraints.length > 0;
  if (outputs.length === 0 && !hasLimits) return null;
  return (
    <Card title={outputs.length === 0 ? "Limits" : hasLimits ? "Outputs and limits" : "Outputs"}>
      <Shortlist names={outputs.map(({ name }) => name)} size={4}>
        {(places) => (
          <div class="multiples">
            {places.map((i) => (
              <Output key={i} output={outputs[i]} measurements={measurements} />
            ))}
          </div>
        )}
      </Shortlist>
      <LimitStatuses />
    </Card>
  );
}

function Output(props: { output: Quantity; measurements: readonly Measurement[] }): JSX.Element {
  const { output, measurements } = props;
  const limits = limitsOf(useView(), output);
  const rows = measurements.filter((row) => output.measured(row) !== null);
  const counted = rows.filter(({ state }) => state !== "retracted");
  const levels = [limits.min, limits.max, output.target].filter((level) => level !== undefined);
  return (
    <figure>
      <figcaption>{withUnit(output)}</figcaption>
      <Plot
        description={`${output.name} at each reading`}
        size="small"
        x={readingScale(measurements)}
        y={scaleAround([...counted.map((row) => output.measured(row)!), ...levels])}
        rows={rows}
        placeOf={(row) => [row.seq, output.measured(row)!]}
        under={
          <>
            <Limited {...limits} />
            {output.target !== undefined && <Level at={output.target} kind="level target" />}
          </>
        }
      />
    </figure>
  );
}

/** The limits on a chart's upright scale, and what lies beyond them. */
export function Limited(limits: Limits): JSX.Element {
  return (
    <>
      <Region name="forbidden" boxes={beyond(useFrame(), "y", limits)} />
      {[limits.min, limits.max].map(
        (at) => at !== undefined && <Level at={at} kind="level limit" />,
      )}
    </>
  );
}
