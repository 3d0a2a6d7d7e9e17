import type { ComponentChildren, JSX } from "preact";
import type { Front, Measurement } from "../../schemas/replies.js";
import { Lines, Marks } from "../chart/layers.js";
import { Legend } from "../chart/legend.js";
import { scaleAround, type Place } from "../chart/scale.js";
import { withUnit } from "../format.js";
import { Card } from "../parts/card.js";
import type { Pair } from "../parts/picker.js";
import { keysOf, Plot } from "../plots/plot.js";
import { BAND_WORDS } from "../plots/trace.js";
import { useView } from "../session/context.js";
import { expectedLine, likelyRange } from "../session/expected.js";
import { aimText, objectivesOf, type Expected, type Quantity } from "../session/quantities.js";

export type Option = Front["front"][0];

/** A setting on the front gives even the first objective by its name. */
export const expectedOf = ({ outputs }: Option, { name }: Quantity): Expected =>
  outputs[name] ?? { value: NaN };

export const inOrder = (front: readonly Option[], by: Quantity): Option[] =>
  front.toSorted((a, b) => expectedOf(a, by).value - expectedOf(b, by).value);

interface Props extends Front {
  pair: Pair;
  rows: readonly Measurement[];
  chosen?: Option;
  choose?(option: Option): void;
  /** Goes above the chart. */
  children?: ComponentChildren;
}

export function FrontChart({ front, pair, rows, chosen, choose, children }: Props): JSX.Element {
  const { session } = useView();
  const objectives = objectivesOf(session);
  const [across, up] = pair.map((i) => objectives[i]);
  const placeOf = (option: Option): Place => [
    expectedOf(option, across).value,
    expectedOf(option, up).value,
  ];
  const read = rows.filter((row) => across.measured(row) !== null && up.measured(row) !== null);
  const [x, y] = [across, up].map((objective) => ({
    ...scaleAround([
      ...front.flatMap((option) => likelyRange(expectedOf(option, objective))),
      ...read.flatMap((row) => (row.state === "retracted" ? [] : objective.measured(row)!)),
    ]),
    label: `${withUnit(objective)}: ${aimText(objective)}`,
  }));
  const bars = front.flatMap((option) => {
    const [left, top] = placeOf(option);
    return [
      likelyRange(expectedOf(option, across)).map((end): Place => [end, top]),
      likelyRange(expectedOf(option, up)).map((end): Place => [left, end]),
    ];
  });
  // A click anywhere picks the nearest setting, and never a reading that lies beside it.
  const backdrop = front.map((option) => ({
    place: placeOf(option),
    pick: () => choose?.(option),
    tip: () =>
      objectives.map((objective) => (
        <p>
          {objective.name}{" "}
          <strong>{expectedLine(expectedOf(option, objective), objective.unit)}</strong>
        </p>
      )),
  }));
  const [nowX = NaN, nowY = NaN] = [across, up].map((one) => one.expected(session.estimate)?.value);
  return (
    <Card
      title="The trade-off"
      hint="No setting on the front is expected to be beaten on every count at once."
    >
      {children}
      <Plot
        key={pair.join()}
        description={`The trade-off between ${across.name} and ${up.name}`}
        size="tall"
        {...{ x, y, backdrop }}
        spots={[]}
        rows={read}
        placeOf={(row) => [across.measured(row)!, up.measured(row)!]}
      >
        <Lines kind="error-bar" lines={bars} />
        <Marks name="option" places={front.map(placeOf)} />
        <Marks name="now" places={[[nowX, nowY]]} />
        {chosen && <Marks name="chosen" places={[placeOf(chosen)]} />}
      </Plot>
      <Legend
        keys={{
          ...keysOf(read, session),
          option: "On the front",
          "error-bar": BAND_WORDS,
          now: "Setting to use",
        }}
      />
    </Card>
  );
}
