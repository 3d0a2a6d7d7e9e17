import type { JSX } from "preact";
import { largest, range } from "../../maths/vector.js";
import { coordinate, percent, SIDE, Stretched } from "./frame.js";
import { shareOf, ticksOf, tickTexts, type Scale } from "./scale.js";

export interface Tick {
  readonly share: number;
  readonly text: string;
}

/** Beyond this many names, only every few are written. */
const MOST_NAMES = 32;
/** The characters that fit side by side under a chart on a phone. */
const ROOM = 34;
const WIDEST_LABEL = 16;

/** About `most` ticks; or each choice, by its name. */
export function ticksAlong(scale: Scale, most: number): Tick[] {
  const { low, high, names } = scale;
  if (!names) {
    const ticks = ticksOf(scale, most);
    return tickTexts(ticks).map((text, i) => ({ share: shareOf(scale, ticks[i]), text }));
  }
  const shown = range(names.length).filter((i) => i >= low && i <= high);
  const every = Math.ceil(shown.length / MOST_NAMES);
  return shown
    .filter((i) => i % every === 0)
    .map((i) => ({ share: shareOf(scale, i), text: names[i] }));
}

const widthOf = (ticks: readonly Tick[]): number =>
  Math.min(WIDEST_LABEL, largest([3, ...ticks.map(({ text }) => text.length)]));

/** As many ticks as fit side by side, up to `most`. */
export function ticksAcross(scale: Scale, most: number): Tick[] {
  return ticksAlong(scale, Math.min(most, ROOM / (widthOf(ticksAlong(scale, most)) + 1)));
}

export function TicksUp({ ticks }: { ticks: readonly Tick[] }): JSX.Element {
  return (
    <div class="ticks up" style={{ width: `${widthOf(ticks) + 1}ch` }} aria-hidden>
      {ticks.map(({ share, text }) => (
        <span style={{ top: percent(1 - share) }}>{text}</span>
      ))}
    </div>
  );
}

/** Names that would not fit side by side are turned on end. */
export function TicksAcross(props: { ticks: readonly Tick[]; areNames: boolean }): JSX.Element {
  const { ticks, areNames } = props;
  const isTurned = areNames && ticks.length * (widthOf(ticks) + 1) > ROOM;
  return (
    <div
      class={`ticks across ${isTurned ? "turned" : ""}`}
      style={isTurned ? { height: `${widthOf(ticks) + 1}ch` } : undefined}
      aria-hidden
    >
      {ticks.map(({ share, text }) => (
        <span style={{ left: percent(share) }}>{text}</span>
      ))}
    </div>
  );
}

export function Grid(props: { across: readonly Tick[]; up: readonly Tick[] }): JSX.Element {
  const lines = [
    ...props.across.map(({ share }) => `M${coordinate(share)} 0V${SIDE}`),
    ...props.up.map(({ share }) => `M0 ${coordinate(1 - share)}H${SIDE}`),
  ];
  return (
    <Stretched>
      <path class="grid" d={lines.join("")} />
    </Stretched>
  );
}
