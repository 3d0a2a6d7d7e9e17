import type { ComponentChildren, JSX } from "preact";
import { range } from "../../maths/vector.js";
import type { Analysis } from "../../schemas/replies.js";
import type { Axis } from "../../space/axis.js";
import { Chart } from "../chart/chart.js";
import { Lines, Marks } from "../chart/layers.js";
import { Legend } from "../chart/legend.js";
import { Patch, Region } from "../chart/region.js";
import { knobScale, scaleAround, type Box, type Scale } from "../chart/scale.js";
import { withUnit } from "../format.js";
import { Card } from "../parts/card.js";
import { Name } from "../parts/name.js";
import { Shortlist } from "../parts/shortlist.js";
import { BAND_WORDS, traceOf } from "../plots/trace.js";
import { useView } from "../session/context.js";
import { likelyRange } from "../session/expected.js";
import { byInfluence } from "../session/knobs.js";
import { nounOf, readingOf } from "../session/quantities.js";
import { knobLine } from "../session/rounding.js";
import { joined, stretchesOf } from "./grid.js";
import { CAVEATS, PredictionTip, type Prediction } from "./prediction.js";
import { permitted, toleranceText, type Tolerance } from "./tolerance.js";

/** Beyond this many knobs, those that matter most come first, a page at a time. */
const PAGE_SIZE = 16;

interface Curve {
  readonly axis: Axis;
  readonly now: number;
  readonly points: readonly (Prediction & { at: number })[];
  readonly tolerance?: Tolerance;
}

/** The response along each numeric knob. One scale serves all, so that an idle knob looks flat. */
export function Slices({ slices, tolerances }: Analysis): JSX.Element | null {
  const { session, rules } = useView();
  const order = rules.axes.length > PAGE_SIZE ? byInfluence(session) : range(rules.axes.length);
  const curves = order.flatMap((i): Curve | [] => {
    const axis = rules.axes[i];
    const isOwn = ({ parameter }: { parameter: string }): boolean => parameter === axis.name;
    const points = slices.find(isOwn)?.points.map((point) => ({ ...point, at: Number(point.at) }));
    if (axis.choices || !points || points.length < 2) return [];
    const [now, tolerance] = [session.estimate.vector[i], tolerances.find(isOwn)];
    return { axis, points, now, tolerance: tolerance && permitted(tolerance, now, points) };
  });
  if (curves.length === 0) return null;

  const all = curves.flatMap(({ points }) => points);
  const allowed = all.filter(({ feasible }) => feasible);
  const y = scaleAround((allowed.length > curves.length ? allowed : all).flatMap(likelyRange));
  const reading = readingOf(session);
  const noun = withUnit({ ...reading, name: nounOf(reading) });
  return (
    <Card
      title="One knob at a time"
      hint={`The expected ${noun} as each knob moves, while the others stay at the setting to use.`}
    >
      <Shortlist names={curves.map(({ axis }) => axis.name)} size={PAGE_SIZE} paperSize={24}>
        {(places) => (
          <div class={`multiples ${curves.length <= 3 ? "few" : ""}`}>
            {places.map((i) => (
              <Slice key={curves[i].axis.name} {...curves[i]} y={y} />
            ))}
          </div>
        )}
      </Shortlist>
      <Legend
        keys={{
          now: "Setting to use",
          line: "Expected",
          "line guessed": all.some(({ guess }) => guess) && "A guess: no reading is near",
          band: BAND_WORDS,
          tolerance: tolerances.length > 0 && "Allowed, and loses less than a tenth of the gain",
          unsafe: all.some(CAVEATS.unsafe.holds) && CAVEATS.unsafe.words,
          forbidden: all.some(CAVEATS.forbidden.holds) && CAVEATS.forbidden.words,
        }}
      />
    </Card>
  );
}

function Slice({ axis, now, points, tolerance, y }: Curve & { y: Scale }): JSX.Element {
  const { session } = useView();
  const quantity = readingOf(session);
  const along = points.map(({ at }) => at);
  const x = knobScale(axis, along);
  const upright = (from: number, to: number): Box => ({ from: [from, y.low], to: [to, y.high] });
  const stretches = stretchesOf(along, { ...x, low: along[0], high: along.at(-1)! });
  const where = (holds: (point: Prediction) => boolean): Box[] =>
    joined(stretches.flatMap(({ from, to }, i) => (holds(points[i]) ? upright(from, to) : [])));
  const { line, band } = traceOf(points);
  const links = line.slice(1).map((place, i) => [line[i], place]);
  const known = links.filter((_, i) => !points[i].guess && !points[i + 1].guess);
  const backdrop = points.map((prediction, i) => ({
    place: line[i],
    tip: (): ComponentChildren => (
      <PredictionTip {...{ quantity, prediction }} where={knobLine(axis, prediction.at)} />
    ),
  }));
  const { value } = session.estimate;
  return (
    <figure>
      <figcaption>
        <Name text={withUnit(axis.parameter)} />
        {tolerance && <p class="hint">{toleranceText(axis, tolerance)}</p>}
      </figcaption>
      <Chart
        description={`The expected ${nounOf(quantity)} along ${axis.name}`}
        size="small"
        {...{ x, y, backdrop }}
      >
        {tolerance && <Patch kind="tolerance" boxes={[upright(tolerance.low, tolerance.high)]} />}
        <Region name="unsafe" boxes={where(CAVEATS.unsafe.holds)} />
        <Region name="forbidden" boxes={where(CAVEATS.forbidden.holds)} />
        <Lines kind="band" lines={[band]} />
        <Lines kind="line guessed" lines={known.length < links.length ? [line] : []} />
        <Lines kind="line" lines={known} />
        <Marks
          name="now"
          places={[[now, points.find(({ at }) => at === now)?.value ?? value ?? NaN]]}
        />
      </Chart>
    </figure>
  );
}
