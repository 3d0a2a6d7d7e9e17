import type { JSX } from "preact";
import type { Analysis } from "../../schemas/replies.js";
import { Chart } from "../chart/chart.js";
import { Lines, Marks } from "../chart/layers.js";
import { Legend } from "../chart/legend.js";
import { scaleAround, type Place } from "../chart/scale.js";
import { readingText, withUnit } from "../format.js";
import { Card } from "../parts/card.js";
import { Notice } from "../parts/notice.js";
import { BAND_WORDS } from "../plots/trace.js";
import { useView } from "../session/context.js";
import { expectedLine, likelyRange } from "../session/expected.js";
import { readingOf } from "../session/quantities.js";
import { trustIn } from "./trust.js";

/** Predicted against measured. */
export function Check({ crossValidation: rows }: Analysis): JSX.Element {
  const { session } = useView();
  const { unit } = readingOf(session);
  const { tone, words } = trustIn(rows, unit);
  const scale = scaleAround(rows.flatMap(({ measured, predicted }) => [measured, predicted]));
  const reach = rows.flatMap(({ predicted, stderr }) => likelyRange({ value: predicted, stderr }));
  const spots = rows.map(({ point, measured, predicted, stderr }) => ({
    place: [measured, predicted] as Place,
    bar: likelyRange({ value: predicted, stderr }).map((end): Place => [measured, end]),
    tip: () => (
      <>
        <p>
          Measured <strong>{readingText(measured, session.diagnostics.noise)}</strong> {unit}
        </p>
        <p>Predicted {expectedLine({ value: predicted, stderr }, unit)}</p>
        <p class="hint">Point {point}</p>
      </>
    ),
  }));
  return (
    <Card
      title="Can the model be trusted?"
      hint="Each reading is left out in turn, and predicted from the others."
    >
      <Notice tone={tone}>{words}</Notice>
      <Chart
        description="Each reading as predicted, against what was measured"
        size="tall"
        x={{ ...scale, label: withUnit({ name: "Measured", unit }) }}
        y={{
          ...scaleAround([scale.low, scale.high, ...reach]),
          label: withUnit({ name: "Predicted", unit }),
        }}
        spots={spots}
      >
        <Lines kind="level" lines={[[scale.low, scale.high].map((end) => [end, end])]} />
        <Lines kind="error-bar" lines={spots.map(({ bar }) => bar)} />
        <Marks name="used" places={spots.map(({ place }) => place)} />
      </Chart>
      <Legend keys={{ used: "Reading", "error-bar": BAND_WORDS, level: "A perfect prediction" }} />
    </Card>
  );
}
