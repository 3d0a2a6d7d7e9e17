import type { Outcome } from "../session/outcome.js";

/** The name of a colour in the style sheet. */
export type Ink = "dot" | "accent" | "quiet" | "warning" | "bad" | "text";

interface Mark {
  /** An SVG path about the origin, drawn alike on the canvas and in the legend. */
  readonly path: string;
  readonly ink: Ink;
  readonly isFilled?: boolean;
}

const circle = (r: number): string =>
  `M${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

export type MarkName = Outcome | "start" | "now";

/** Each has its own shape, so none is told by colour alone. */
export const MARKS: Record<MarkName, Mark> = {
  used: { path: circle(2.75), ink: "dot", isFilled: true },
  imported: { path: "M-2.5 -2.5h5v5h-5z", ink: "dot", isFilled: true },
  "set aside": { path: "M0 -5.5L5.5 4.5H-5.5z", ink: "warning" },
  retracted: { path: `${circle(5)}M-3.5 3.5L3.5 -3.5`, ink: "quiet" },
  failed: { path: "M-4 -4L4 4M-4 4L4 -4", ink: "bad" },
  start: { path: circle(5), ink: "text" },
  now: { path: "M0 -8L8 0L0 8L-8 0z", ink: "text", isFilled: true },
};
