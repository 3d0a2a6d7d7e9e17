import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { useShared } from "../shared.js";
import { theme } from "../theme.js";
import { colourOf, Pen } from "./pen.js";
import { shareOf, ticksOf, tickTexts, type Scales } from "./scale.js";

interface Picture extends Scales {
  paint(pen: Pen): void;
}

interface Frame {
  host: RefObject<HTMLDivElement | null>;
  frame: RefObject<uPlot | null>;
}

const FONT = "12px system-ui, sans-serif";
const DIGIT_WIDTH = 7.7;
const LONGEST_LABEL = 36;
const TICK_SPACING = { x: 90, y: 40 };

/**
 * uPlot's scales both run from 0 to 1, and ours map onto them. Its own lose their axes beyond 17
 * digits, which a density per cubic metre has.
 */
const UNIT: [number, number] = [0, 1];

/** Keeps a uPlot in `host` at its size, and redraws it when `content` changes. */
export function useFrame(picture: Picture, content: unknown): Frame {
  const host = useRef<HTMLDivElement>(null);
  const frame = useRef<uPlot>(null);
  const latest = useRef(picture);
  latest.current = picture;
  useLayoutEffect(() => {
    const plot = (frame.current = createFrame(host.current!, () => latest.current));
    const observer = new ResizeObserver(([{ contentRect }]) => {
      const { width, height } = contentRect;
      if (width > 0) plot.setSize({ width: Math.floor(width), height });
    });
    observer.observe(host.current!);
    return () => {
      observer.disconnect();
      plot.destroy();
    };
  }, [useShared(theme), picture.x.label, picture.y.label]);
  useLayoutEffect(() => frame.current!.redraw(false, true), [content]);
  return { host, frame };
}

/** Cut in the middle, since long names tend to differ at their ends. */
function shortened(label?: string): string | undefined {
  if (!label || label.length <= LONGEST_LABEL) return label;
  return `${label.slice(0, LONGEST_LABEL / 2)}…${label.slice(1 - LONGEST_LABEL / 2)}`;
}

/** A uPlot that lays out the axes and the grid, and shows whatever `current` gives at each redraw. */
function createFrame(host: HTMLElement, current: () => Picture): uPlot {
  const axis = (key: "x" | "y"): uPlot.Axis => {
    const ticks = ({ bbox }: uPlot): number[] => {
      const length = (key === "x" ? bbox.width : bbox.height) / uPlot.pxRatio;
      return ticksOf(current()[key], Math.max(2.5, length / TICK_SPACING[key]));
    };
    return {
      font: FONT,
      stroke: colourOf("quiet"),
      grid: { stroke: colourOf("grid"), width: 1 },
      ticks: { show: false },
      label: shortened(current()[key].label),
      labelFont: FONT,
      labelSize: 20,
      splits: (plot) => ticks(plot).map((tick) => shareOf(current()[key], tick)),
      values: (plot) => tickTexts(ticks(plot)),
      size: (_plot, texts) =>
        key === "x" ? 26 : 10 + DIGIT_WIDTH * Math.max(3, ...(texts ?? []).map((t) => t.length)),
    };
  };
  const options: uPlot.Options = {
    width: host.clientWidth,
    height: host.clientHeight,
    padding: [8, 16, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false, range: UNIT }, y: { range: UNIT } },
    axes: [axis("x"), axis("y")],
    series: [{}, { paths: () => null, points: { show: false } }],
    hooks: { draw: [(plot) => current().paint(new Pen(plot, current()))] },
  };
  return new uPlot(options, [UNIT, UNIT], host);
}
