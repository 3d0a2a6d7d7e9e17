import type { JSX } from "preact";
import { useId, useState } from "preact/hooks";
import type { Vector } from "../../maths/vector.js";
import type { Overview } from "../../schemas/replies.js";
import type { Rules } from "../../space/rules.js";
import { withUnit } from "../format.js";
import { Card } from "../parts/card.js";
import { useView } from "../session/context.js";
import { forbiddenIn, rulesOn } from "./forbidden.js";
import { Legend } from "./legend.js";
import { beyond } from "./limits.js";
import type { Pen } from "./pen.js";
import { Plot } from "./plot.js";
import { knobScale, type Place, type Scale } from "./scale.js";

export function KnobMap({ measurements }: Overview): JSX.Element {
  const { session, rules } = useView();
  const [[across, up], setPair] = useState(() => firstPair(rules));
  const now = session.estimate.vector;
  const start = rules.axes.map((axis) => axis.start!);
  const placeOf = (vector: Vector): Place => [vector[across], vector[up]];

  const visited = [start, now, ...measurements.map(({ vector }) => vector)];
  const scaleOf = (i: number): Scale => {
    const values = visited.map((vector) => vector[i]);
    return { ...knobScale(rules.axes[i], values), label: withUnit(session.parameters[i]) };
  };
  const scales = { x: scaleOf(across), y: scaleOf(up) };
  const slice = { across, up, through: now };
  const shaping = rulesOn(slice, rules.constraints);
  const forbidden = [
    ...beyond(scales, "x", session.parameters[across]),
    ...beyond(scales, "y", session.parameters[up]),
    ...forbiddenIn(scales, slice, shaping),
  ];
  const over = (pen: Pen): void => {
    pen.marks("start", [placeOf(start)]);
    pen.marks("now", [placeOf(now)]);
  };

  const isPartial = shaping.some(({ variables }) =>
    variables.some((i) => i !== across && i !== up),
  );
  return (
    <Card
      title="Where it has looked"
      hint={
        isPartial &&
        "The hatching is for the other knobs at the setting to use. A dot inside it had them set otherwise."
      }
    >
      <div class="pair">
        <Choice
          label="Across"
          chosen={across}
          choose={(i) => setPair([i, i === up ? across : up])}
        />
        <Choice label="Up" chosen={up} choose={(i) => setPair([i === across ? up : across, i])} />
      </div>
      <Plot
        description={`The points measured, by ${rules.names[across]} and ${rules.names[up]}`}
        size="large"
        {...scales}
        rows={measurements}
        placeOf={({ vector }) => placeOf(vector)}
        under={(pen) => pen.forbid(forbidden)}
        over={over}
      />
      <Legend
        rows={measurements}
        others={{
          start: "Start",
          now: "Setting to use",
          forbidden: forbidden.length > 0 && "Forbidden",
        }}
      />
    </Card>
  );
}

/** Two knobs that a rule ties together, if there are such; otherwise two that can move. */
function firstPair({ constraints, axes }: Rules): number[] {
  const tied = constraints.find(({ variables }) => variables.length > 1)?.variables ?? [];
  const free = axes.flatMap((axis, i) => (axis.isHeld ? [] : [i]));
  return [...new Set([...tied, ...free, 0, 1])].slice(0, 2).sort((a, b) => a - b);
}

function Choice(props: { label: string; chosen: number; choose(i: number): void }): JSX.Element {
  const id = useId();
  return (
    <>
      <label for={id}>{props.label}</label>
      <select
        id={id}
        value={props.chosen}
        onChange={({ currentTarget }) => props.choose(currentTarget.selectedIndex)}
      >
        {useView().rules.names.map((name, i) => (
          <option value={i}>{name}</option>
        ))}
      </select>
    </>
  );
}
