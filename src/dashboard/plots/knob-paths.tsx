import type { JSX } from "preact";
import type { Overview } from "../../schemas/replies.js";
import type { Axis } from "../../space/axis.js";
import { useFrame } from "../chart/frame.js";
import { Lines } from "../chart/layers.js";
import { Region } from "../chart/region.js";
import { knobScale, readingScale, type Place } from "../chart/scale.js";
import { withUnit } from "../format.js";
import { Card } from "../parts/card.js";
import { Name } from "../parts/name.js";
import { Shortlist } from "../parts/shortlist.js";
import { useView } from "../session/context.js";
import { beyond, boundsOf } from "./limits.js";
import { Plot } from "./plot.js";

export function KnobPaths(overview: Overview): JSX.Element {
  const { rules } = useView();
  return (
    <Card
      title="Each knob's path"
      hint="The line is the setting to use, and the dots are what was tried. Hatched is out of bounds."
    >
      <Shortlist names={rules.names} size={rules.names.length > 16 ? 8 : 16} paperSize={16}>
        {(places) => (
          <div class="multiples">
            {places.map((i) => (
              <KnobPath key={i} place={i} {...overview} />
            ))}
          </div>
        )}
      </Shortlist>
    </Card>
  );
}

function KnobPath({ place, measurements, estimates }: Overview & { place: number }): JSX.Element {
  const { session, rules } = useView();
  const axis = rules.axes[place];
  const corners: Place[] = [
    [measurements[0].seq, rules.start[place]],
    ...estimates.map(({ seq, estimate }): Place => [seq, estimate.vector[place]]),
    [measurements.at(-1)!.seq, session.estimate.vector[place]],
  ];
  // There is nothing between two choices, so their path goes in steps.
  const path = corners.flatMap((corner, i): Place[] =>
    axis.parameter.choices && i > 0 ? [[corner[0], corners[i - 1][1]], corner] : [corner],
  );
  const tried = measurements.map(({ vector }) => vector[place]);
  return (
    <figure>
      <figcaption>
        <Name text={withUnit(axis.parameter)} />
      </figcaption>
      <Plot
        description={`The path of ${axis.name} within its bounds`}
        size="small"
        x={readingScale(measurements)}
        y={knobScale(axis, [...tried, ...path.map(([, value]) => value)])}
        rows={measurements}
        placeOf={({ seq, vector }) => [seq, vector[place]]}
        under={<OutOfBounds along="y" axis={axis} />}
      >
        <Lines kind="line" lines={[path]} />
      </Plot>
    </figure>
  );
}

export function OutOfBounds({ along, axis }: { along: "x" | "y"; axis: Axis }): JSX.Element {
  return <Region name="forbidden" boxes={beyond(useFrame(), along, boundsOf(axis))} />;
}
