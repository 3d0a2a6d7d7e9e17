import type { ComponentChildren, JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Vector } from "../../maths/vector.js";
import type { Measurement } from "../../schemas/replies.js";
import type { ChartProps } from "../chart/chart.js";
import { useFrame } from "../chart/frame.js";
import { Marks } from "../chart/layers.js";
import { Legend, type Keys } from "../chart/legend.js";
import { Region } from "../chart/region.js";
import { knobScale, type Place, type Scale, type Scales } from "../chart/scale.js";
import { withUnit } from "../format.js";
import type { Pair } from "../parts/picker.js";
import { useView, type View } from "../session/context.js";
import { byInfluence } from "../session/knobs.js";
import { forbiddenIn, rulesOn, type Slice } from "./forbidden.js";
import { beyond, boundsOf } from "./limits.js";
import { keysOf, Plot } from "./plot.js";
import { spreadOut } from "./spread.js";

interface Props extends Pick<ChartProps, "description" | "size" | "backdrop" | "onZoom"> {
  pair: Pair;
  rows: readonly Measurement[];
  /** What lies under the readings and the forbidden region, and the legend's words for it. */
  children?: ComponentChildren;
  keys?: Keys;
}

/** The readings by two knobs, with the start, the estimate and the forbidden region. */
export function KnobPlane({ pair, rows, children, keys, ...chart }: Props): JSX.Element {
  const view = useView();
  const { session, rules } = view;
  const [across, up] = pair;
  const slice = { across, up, through: session.estimate.vector };
  const placeOf = (vector: Vector): Place => [vector[across], vector[up]];
  const shaping = rulesOn(slice, rules.constraints);
  const isPartial = shaping.some(({ variables }) => variables.some((i) => !pair.includes(i)));
  const isBounded = pair
    .map((i) => boundsOf(rules.axes[i]))
    .some(({ min, max }) => (min ?? max) !== undefined);
  return (
    <>
      <Plot
        key={pair.join()}
        {...chart}
        {...planeScales(view, pair, rows)}
        rows={rows}
        placeOf={(row) => [spreadOut(rules.axes, row, across), spreadOut(rules.axes, row, up, 1)]}
        under={
          <>
            {children}
            <Forbidden {...slice} />
          </>
        }
      >
        <Marks name="start" places={[placeOf(rules.start)]} />
        <Marks name="now" places={[placeOf(slice.through)]} />
      </Plot>
      <Legend
        keys={{
          ...keysOf(rows, session),
          start: "Start",
          now: "Setting to use",
          forbidden: (isBounded || shaping.length > 0) && "Forbidden",
          ...keys,
        }}
      />
      {isPartial && (
        <p class="hint">
          The hatching is for the other knobs at the setting to use. A dot inside it had them set
          otherwise.
        </p>
      )}
    </>
  );
}

function Forbidden(slice: Slice): JSX.Element {
  const { rules } = useView();
  const frame = useFrame();
  const boxes = useMemo(
    () => [
      ...beyond(frame, "x", boundsOf(rules.axes[slice.across])),
      ...beyond(frame, "y", boundsOf(rules.axes[slice.up])),
      ...forbiddenIn(frame, slice, rulesOn(slice, rules.constraints)),
    ],
    [rules, frame.x, frame.y, slice.through],
  );
  return <Region name="forbidden" boxes={boxes} />;
}

export function planeScales(view: View, pair: Pair, rows: readonly Measurement[]): Scales {
  const { session, rules } = view;
  const visited = [rules.start, session.estimate.vector, ...rows.map(({ vector }) => vector)];
  const [x, y] = pair.map((i): Scale => {
    const values = visited.map((vector) => vector[i]);
    return { ...knobScale(rules.axes[i], values), label: withUnit(session.parameters[i]) };
  });
  return { x, y };
}

/** The two that matter most of the knobs that can move, after any in `preferred`. */
export function firstPair({ session, rules }: View, preferred: readonly number[] = []): Pair {
  const free = byInfluence(session).filter((i) => !rules.axes[i].isHeld);
  const [a, b] = [...new Set([...preferred, ...free, 0, 1])].slice(0, 2).sort((i, j) => i - j);
  // Names are easier to read down the side.
  return session.parameters[a].choices && !session.parameters[b].choices ? [b, a] : [a, b];
}
