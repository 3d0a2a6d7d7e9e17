import type { JSX } from "preact";
import type { Overview } from "../../schemas/replies.js";
import { withUnit } from "../format.js";
import { Card } from "../parts/card.js";
import { Shortlist } from "../parts/shortlist.js";
import { useView } from "../session/context.js";
import { beyond } from "./limits.js";
import { Plot } from "./plot.js";
import { knobScale, readingScale, type Place } from "./scale.js";

export function KnobPaths(overview: Overview): JSX.Element {
  const { rules } = useView();
  return (
    <Card
      title="Each knob's path"
      hint="The line is the setting to use, and the dots are what was tried. Hatched is out of bounds."
    >
      <Shortlist names={rules.names} size={8}>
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
  const { name, min, max } = axis.parameter;
  const path: Place[] = [
    [measurements[0].seq, axis.start!],
    ...estimates.map(({ seq, estimate }): Place => [seq, estimate.vector[place]]),
    [measurements.at(-1)!.seq, session.estimate.vector[place]],
  ];
  const tried = measurements.map(({ vector }) => vector[place]);
  const x = readingScale(measurements);
  const y = knobScale(axis, [...tried, ...path.map(([, value]) => value)]);
  return (
    <figure>
      <figcaption title={name}>{withUnit(axis.parameter)}</figcaption>
      <Plot
        description={`The path of ${name} within its bounds`}
        size="small"
        {...{ x, y }}
        rows={measurements}
        placeOf={({ seq, vector }) => [seq, vector[place]]}
        under={(pen) => pen.forbid(beyond({ x, y }, "y", { min, max }))}
        over={(pen) => pen.line(path, 2)}
      />
    </figure>
  );
}
