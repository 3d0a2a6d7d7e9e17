import { createContext, type ComponentChildren, type JSX } from "preact";
import { useContext } from "preact/hooks";
import { clamp } from "../../maths/vector.js";
import { shareOf, type Place, type Scales } from "./scale.js";

/** The scales in view: a chart's own, or those that a person has zoomed to. */
export interface Frame extends Scales {
  readonly isZoomed: boolean;
}

export const FrameContext = createContext<Frame | undefined>(undefined);

export const useFrame = (): Frame => useContext(FrameContext)!;

/** Paths are drawn in a square of this side, which the browser stretches to the chart's size. */
export const SIDE = 1000;
/** How far inside the frame a mark is pinned when its value lies beyond the scale. */
const INSET = 0.03;
/** Browsers drop a path that strays too far outside the picture. */
const FARTHEST = 100;

/** Where a place lies, as shares of the frame from its top left corner. */
export function sharesOf({ x, y }: Scales, place: Place): Place {
  return [shareOf(x, place[0]), 1 - shareOf(y, place[1])];
}

/** Where a place's mark stands. One beyond the scale is pinned to the edge, unless zoomed past. */
export function pinned(frame: Frame, place: Place): Place | undefined {
  const shares = sharesOf(frame, place);
  const isInside = (share: number): boolean => share >= 0 && share <= 1;
  const isLost = (share: number): boolean => Number.isFinite(share) && !isInside(share);
  if (shares.some(Number.isNaN) || (frame.isZoomed && shares.some(isLost))) return undefined;
  const [left, top] = shares.map((at) => (isInside(at) ? at : clamp(at, INSET, 1 - INSET)));
  return [left, top];
}

export const coordinate = (share: number): number =>
  Number((SIDE * clamp(share, -FARTHEST, FARTHEST)).toFixed(1));

export const percent = (share: number): string => `${Number((100 * share).toFixed(2))}%`;

export function pathThrough(scales: Scales, places: readonly Place[]): string {
  const corners = places.map((place) => sharesOf(scales, place).map(coordinate).join(" "));
  return corners.length > 0 ? `M${corners.join("L")}` : "";
}

/** Nothing is measured, so a chart fits any width, on the page, in a report and on paper. */
export function Stretched({ children }: { children: ComponentChildren }): JSX.Element {
  return (
    <svg viewBox={`0 0 ${SIDE} ${SIDE}`} preserveAspectRatio="none">
      {children}
    </svg>
  );
}
