import uPlot from "uplot";
import { clamp } from "../../maths/vector.js";
import { MARKS, type Ink, type MarkName } from "./marks.js";
import { shareOf, type Box, type Place, type Scales } from "./scale.js";

const HATCH_GAP = 9;
/** How far inside the frame a mark is pinned when its value lies beyond the scale. */
const INSET = 7;

export const colourOf = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/** Where a place lies, in CSS pixels from the frame's corner. */
function pixelOf(plot: uPlot, scales: Scales, [x, y]: Place): Place {
  const { width, height } = frameOf(plot);
  return [width * shareOf(scales.x, x), height * (1 - shareOf(scales.y, y))];
}

/** Where a place's mark stands: at its pixel, or else just inside the nearest edge. */
export function pinned(plot: uPlot, scales: Scales, place: Place): Place {
  const { width, height } = frameOf(plot);
  const [left, top] = pixelOf(plot, scales, place);
  const pin = (at: number, size: number): number =>
    at >= 0 && at <= size ? at : clamp(at, INSET, size - INSET);
  return [pin(left, width), pin(top, height)];
}

function frameOf({ bbox }: uPlot): { width: number; height: number } {
  return { width: bbox.width / uPlot.pxRatio, height: bbox.height / uPlot.pxRatio };
}

/** Draws inside a uPlot frame, in the units of its scales. */
export class Pen {
  private readonly context: CanvasRenderingContext2D;

  constructor(
    private readonly plot: uPlot,
    private readonly scales: Scales,
  ) {
    this.context = plot.ctx;
  }

  line(places: readonly Place[], width = 2.5): void {
    this.inFrame("accent", (context) => {
      context.lineWidth = width;
      context.stroke(this.pathThrough(places));
    });
  }

  area(outline: readonly Place[]): void {
    this.inFrame("accent", (context) => {
      context.globalAlpha = 0.2;
      context.fill(this.pathThrough(outline));
    });
  }

  /** A dashed line right across. */
  level(y: number, ink: Ink): void {
    const { low, high } = this.scales.x;
    this.inFrame(ink, (context) => {
      context.setLineDash([6, 5]);
      context.stroke(this.pathThrough([low, high].map((x) => [x, y])));
    });
  }

  marks(name: MarkName, places: readonly Place[], size = 1): void {
    const { path, ink, isFilled } = MARKS[name];
    const shape = new Path2D(path);
    this.inFrame(ink, (context) => {
      const frame = context.getTransform();
      for (const place of places) {
        context.setTransform(frame.translate(...pinned(this.plot, this.scales, place)).scale(size));
        if (isFilled) context.fill(shape);
        else context.stroke(shape);
      }
    });
  }

  /** Tints and hatches the union of the boxes. */
  forbid(boxes: readonly Box[]): void {
    const { width, height } = frameOf(this.plot);
    const region = new Path2D();
    for (const { from, to } of boxes) {
      const [[left, bottom], [right, top]] = [this.pixel(from), this.pixel(to)];
      // Whole pixels across, or seams would show between neighbours.
      region.rect(Math.floor(left), top, Math.ceil(right) - Math.floor(left), bottom - top);
    }
    this.inFrame("bad", (context) => {
      context.clip(region);
      context.globalAlpha = 0.07;
      context.fillRect(0, 0, width, height);
      const hatching = new Path2D();
      for (let x = 0; x < width + height; x += HATCH_GAP) {
        hatching.moveTo(x, 0);
        hatching.lineTo(x - height, height);
      }
      context.globalAlpha = 0.36;
      context.lineWidth = 1;
      context.stroke(hatching);
    });
  }

  private pixel(place: Place): Place {
    return pixelOf(this.plot, this.scales, place);
  }

  private pathThrough(places: readonly Place[]): Path2D {
    const path = new Path2D();
    for (const place of places) path.lineTo(...this.pixel(place));
    return path;
  }

  private inFrame(ink: Ink, draw: (context: CanvasRenderingContext2D) => void): void {
    const { context, plot } = this;
    const { width, height } = frameOf(plot);
    const frame = new Path2D();
    frame.rect(0, 0, width, height);
    context.save();
    context.setTransform(uPlot.pxRatio, 0, 0, uPlot.pxRatio, plot.bbox.left, plot.bbox.top);
    context.clip(frame);
    context.fillStyle = context.strokeStyle = colourOf(ink);
    context.lineWidth = 1.75;
    context.lineJoin = "round";
    draw(context);
    context.restore();
  }
}
