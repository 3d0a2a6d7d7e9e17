import type { Outcome } from "../session/outcome.js";

export type MarkName = Outcome | "start" | "now" | "option" | "chosen";

/** The marks that come in thousands. The style sheet gives them their shapes. */
export const DOTS: readonly MarkName[] = ["used", "imported"];

const circle = (r: number): string =>
  `M${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

/** SVG paths about the origin. Each has its own shape, so none is told by colour alone. */
export const SHAPES: Partial<Record<MarkName, string>> = {
  "set aside": "M0 -5.5L5.5 4.5H-5.5z",
  retracted: `${circle(5)}M-3.5 3.5L3.5 -3.5`,
  failed: "M-4 -4L4 4M-4 4L4 -4",
  start: circle(5),
  now: "M0 -8L8 0L0 8L-8 0z",
  option: circle(4.5),
  chosen: circle(10),
};
