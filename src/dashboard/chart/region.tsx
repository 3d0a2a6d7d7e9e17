import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { coordinate, sharesOf, SIDE, Stretched, useFrame } from "./frame.js";
import type { Box, Scales } from "./scale.js";

/** One tile of each region's pattern. They differ in direction, so they can lie over each other. */
const TILES = {
  forbidden: "M-1 1L1 -1M0 9L9 0M8 10L10 8",
  unsafe: "M-1 8L1 10M0 0L9 9M8 -1L10 1",
  guess: "M2 2h0M6.5 6.5h0",
};
const TILE = 9;

export type RegionName = keyof typeof TILES;

export const isRegion = (name: string): name is RegionName => name in TILES;

function pathOf(scales: Scales, boxes: readonly Box[]): string {
  const outlines = boxes.map(({ from, to }) => {
    const [[left, bottom], [right, top]] = [from, to].map((corner) =>
      sharesOf(scales, corner).map(coordinate),
    );
    return `M${left} ${bottom}H${right}V${top}H${left}z`;
  });
  return outlines.join("");
}

/** Fills the union of the boxes with a flat colour. */
export function Patch(props: { boxes: readonly Box[]; kind: string; fill?: string }): JSX.Element {
  return (
    <Stretched>
      <path class={props.kind} fill={props.fill} d={pathOf(useFrame(), props.boxes)} />
    </Stretched>
  );
}

/** Covers the union of the boxes with a pattern, which is clipped to them and so not stretched. */
export function Region(props: { name: RegionName; boxes: readonly Box[] }): JSX.Element | null {
  const [frame, id] = [useFrame(), useId()];
  if (props.boxes.length === 0) return null;
  return (
    <>
      <clipPath id={id} clipPathUnits="objectBoundingBox">
        <path d={pathOf(frame, props.boxes)} transform={`scale(${1 / SIDE})`} />
      </clipPath>
      <g clip-path={`url(#${id})`}>
        <Pattern name={props.name} />
      </g>
    </>
  );
}

export function Pattern({ name }: { name: RegionName }): JSX.Element {
  const id = useId();
  return (
    <g class={`region ${name}`}>
      <pattern id={id} width={TILE} height={TILE} patternUnits="userSpaceOnUse">
        <rect width={TILE} height={TILE} />
        <path d={TILES[name]} />
      </pattern>
      <rect width="100%" height="100%" fill={`url(#${id})`} />
    </g>
  );
}
