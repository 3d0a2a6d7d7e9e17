import type { ComponentChildren, JSX } from "preact";
import type { Measurement } from "../../schemas/replies.js";
import type { ChartProps } from "../chart/chart.js";
import { percent } from "../chart/frame.js";
import { Patch, Region } from "../chart/region.js";
import { shareOf, type Scale } from "../chart/scale.js";
import { TicksAcross, ticksAcross } from "../chart/ticks.js";
import { withUnit } from "../format.js";
import { Card } from "../parts/card.js";
import { KnobPlane } from "../plots/knob-plane.js";
import { useView } from "../session/context.js";
import { aimText, nounOf, type Quantity } from "../session/quantities.js";
import { knobLine } from "../session/rounding.js";
import { COLOURS, colourScale, stepOf } from "./colours.js";
import { joined, type Cell, type Surface } from "./grid.js";
import { CAVEATS, PredictionTip } from "./prediction.js";

interface Props extends Surface, Pick<ChartProps, "onZoom"> {
  quantity: Quantity;
  rows: readonly Measurement[];
  /** Goes above the map. */
  children?: ComponentChildren;
}

export function SurfaceMap({ pair, cells, quantity, rows, onZoom, children }: Props): JSX.Element {
  const { axes } = useView().rules;
  const [across, up] = pair.map((i) => axes[i]);
  const valueOf = ({ prediction }: Cell): number => quantity.expected(prediction)?.value ?? NaN;
  const allowed = cells.filter(({ prediction }) => prediction.feasible);
  const scale = colourScale(
    (allowed.length > 0 ? allowed : cells).flatMap(
      (cell) => quantity.expected(cell.prediction) ?? [],
    ),
  );
  const steps = cells.map((cell) => stepOf(shareOf(scale, valueOf(cell))));
  const [unsafe, guessed] = [CAVEATS.unsafe, CAVEATS.guess].map(({ holds }) =>
    joined(cells.filter(({ prediction }) => holds(prediction))),
  );
  const backdrop = cells.map(({ place, prediction }) => ({
    place,
    tip: () => (
      <PredictionTip
        {...{ quantity, prediction }}
        where={`${knobLine(across, place[0])}, ${knobLine(up, place[1])}`}
      />
    ),
  }));
  return (
    <Card
      class="map"
      title="Two knobs together"
      hint={
        axes.length > 2 &&
        "The other knobs are held at the setting to use. The dots are all readings, wherever those were."
      }
    >
      {children}
      <ColourScale {...{ scale, quantity }} />
      <KnobPlane
        description={`The expected ${nounOf(quantity)}, by ${across.name} and ${up.name}`}
        size="tall"
        {...{ pair, rows, backdrop, onZoom }}
        keys={{
          unsafe: unsafe.length > 0 && CAVEATS.unsafe.words,
          guess: guessed.length > 0 && "A guess: no reading is near",
        }}
      >
        {COLOURS.map((fill, step) => (
          <Patch
            kind="cells"
            fill={fill}
            boxes={joined(cells.filter((_, i) => steps[i] === step))}
          />
        ))}
        <Region name="guess" boxes={guessed} />
        <Region name="unsafe" boxes={unsafe} />
      </KnobPlane>
    </Card>
  );
}

function ColourScale({ scale, quantity }: { scale: Scale; quantity: Quantity }): JSX.Element {
  const name = `Expected ${withUnit({ ...quantity, name: nounOf(quantity) })}`;
  return (
    <div class="colour-scale">
      <span>{[name, aimText(quantity)].filter(Boolean).join(": ")}</span>
      <div>
        <svg aria-hidden>
          {COLOURS.map((fill, step, { length }) => (
            <rect x={percent(step / length)} width="100%" height="100%" fill={fill} />
          ))}
        </svg>
        <TicksAcross ticks={ticksAcross(scale, 5)} areNames={false} />
      </div>
    </div>
  );
}
