import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { distance, minBy } from "../../maths/vector.js";
import type { Measurement } from "../../schemas/replies.js";
import { RetractDialog } from "../actions/retract.js";
import { useView } from "../session/context.js";
import { measuredText, outcomeOf, type Outcome } from "../session/outcome.js";
import { useFrame } from "./frame.js";
import { pinned, type Pen } from "./pen.js";
import type { Place, Scale } from "./scale.js";
import { Tooltip, type Pointed } from "./tooltip.js";

interface Props {
  /** What it shows, for those who cannot see it. */
  description: string;
  size: "small" | "large";
  x: Scale;
  y: Scale;
  rows: readonly Measurement[];
  placeOf(row: Measurement): Place;
  /** Drawn below the measurements' marks, and above them. */
  under?(pen: Pen): void;
  over?(pen: Pen): void;
}

const REACH_PIXELS = 16;
const CROWD = 300;
/** The rare outcomes come last, so that they are drawn on top. */
export const OUTCOMES: Outcome[] = ["imported", "used", "retracted", "set aside", "failed"];

/** Measurements as marks. Pointing at one names it, and a click offers to retract it. */
export function Plot(props: Props): JSX.Element {
  const { description, size, x, y, rows, placeOf } = props;
  const { session } = useView();
  const [pointed, setPointed] = useState<Pointed>();
  const [doomed, setDoomed] = useState<Measurement>();

  const paint = (pen: Pen): void => {
    props.under?.(pen);
    const markSize = size === "small" || rows.length > CROWD ? 0.7 : 1;
    for (const outcome of OUTCOMES) {
      const alike = rows.filter((row) => outcomeOf(row, session) === outcome);
      pen.marks(outcome, alike.map(placeOf), markSize);
    }
    props.over?.(pen);
  };
  const { host, frame } = useFrame({ x, y, paint }, props);

  const pointAt = ({ clientX, clientY }: MouseEvent): void => {
    const plot = frame.current!;
    const [inner, outer] = [plot.over, host.current!].map((box) => box.getBoundingClientRect());
    const pointer = [clientX - inner.left, clientY - inner.top];
    const pixelOf = (row: Measurement): Place => pinned(plot, props, placeOf(row));
    const row = minBy(rows, (candidate) => distance(pixelOf(candidate), pointer));
    const at = row && pixelOf(row);
    if (!at || distance(at, pointer) > REACH_PIXELS) return setPointed(undefined);
    const [left, top] = [at[0] + inner.left - outer.left, at[1] + inner.top - outer.top];
    setPointed({ row, left, top, opensLeft: left > outer.width / 2 });
  };
  // A finger has no hover, so a tap only names the reading; the log has a button to retract it.
  const offerRetraction = ({ pointerType, button }: PointerEvent): void => {
    const isClick = pointerType === "mouse" && button === 0;
    if (isClick && pointed && pointed.row.state !== "retracted") setDoomed(pointed.row);
  };

  return (
    <div class={`plot ${size}`}>
      <div
        ref={host}
        role="img"
        aria-label={description}
        onMouseMove={pointAt}
        onMouseLeave={() => setPointed(undefined)}
        onPointerUp={offerRetraction}
      />
      {pointed && <Tooltip {...pointed} />}
      {doomed && (
        <RetractDialog
          {...doomed}
          reading={measuredText(doomed, session)}
          onClose={() => setDoomed(undefined)}
        />
      )}
    </div>
  );
}
