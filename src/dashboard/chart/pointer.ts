import type { ComponentChildren, TargetedPointerEvent } from "preact";
import { useState } from "preact/hooks";
import { clamp, distance, minBy, times } from "../../maths/vector.js";
import { pinned, type Frame } from "./frame.js";
import { valueAlong, type Place, type Scale, type Scales } from "./scale.js";

/** Something in a chart that can be pointed at. */
export interface Spot {
  readonly place: Place;
  tip(): ComponentChildren;
  pick?(isTap: boolean): void;
}

export interface Spots {
  readonly spots?: readonly Spot[];
  /** Where no spot is in reach, the nearest of these answers, however far it is. */
  readonly backdrop?: readonly Spot[];
}

/** Places in the frame, as shares of it from the top left corner. */
export interface Drag {
  readonly from: Place;
  readonly to: Place;
}

type Event = TargetedPointerEvent<HTMLElement>;

interface Pointer {
  pointed?: { spot: Spot; at: Place };
  drag?: Drag;
  handlers: Record<`onPointer${"Down" | "Move" | "Up" | "Leave"}`, (event: Event) => void>;
}

const REACH_PIXELS = 16;
/** A drag shorter than this, either way, leaves that scale as it is. */
const DRAG_PIXELS = 12;
/** Ticks cannot tell apart the ends of a narrower scale. */
const NARROWEST = 1e-11;

/** Pointing names a spot, a click picks it, and a drag zooms. A finger scrolls, so it cannot drag. */
export function usePointer(frame: Frame, props: Spots, zoomTo: (to: Scales) => void): Pointer {
  const [pointed, setPointed] = useState<Pointer["pointed"]>();
  const [pressed, setPressed] = useState<Place>();
  const [drag, setDrag] = useState<Drag>();

  function spotAt(event: Event): Pointer["pointed"] {
    const { at: pointer, size } = locate(event);
    const away = (at: Place): number => distance(times(at, size), times(pointer, size));
    const nearest = (spots: readonly Spot[] = []): Pointer["pointed"] => {
      const shown = spots.flatMap((spot) => {
        const at = pinned(frame, spot.place);
        return at ? [{ spot, at }] : [];
      });
      return minBy(shown, ({ at }) => away(at));
    };
    const found = nearest(props.spots);
    return found && away(found.at) <= REACH_PIXELS ? found : nearest(props.backdrop);
  }

  function dragTo(event: Event): Drag | undefined {
    if (!pressed) return undefined;
    const { at, size } = locate(event);
    const spans = [0, 1].map((k) =>
      Math.abs(at[k] - pressed[k]) * size[k] < DRAG_PIXELS
        ? undefined
        : [Math.min(at[k], pressed[k]), Math.max(at[k], pressed[k])],
    );
    const [[left, right] = [0, 1], [top, bottom] = [0, 1]] = spans;
    return spans.some(Boolean) ? { from: [left, top], to: [right, bottom] } : undefined;
  }

  const handlers: Pointer["handlers"] = {
    onPointerDown(event) {
      if (event.pointerType === "touch" || event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      setPressed(locate(event).at);
    },
    onPointerMove(event) {
      const box = dragTo(event);
      setDrag(box);
      setPointed(box ? undefined : spotAt(event));
    },
    onPointerUp(event) {
      const [box, found] = [dragTo(event), spotAt(event)];
      setPressed(undefined);
      setDrag(undefined);
      if (box) return zoomTo(scalesIn(frame, box));
      setPointed(found);
      if (event.button === 0) found?.spot.pick?.(event.pointerType === "touch");
    },
    onPointerLeave(event) {
      if (event.pointerType !== "touch") setPointed(undefined);
    },
  };
  return { pointed, drag, handlers };
}

function locate({ clientX, clientY, currentTarget }: Event): { at: Place; size: Place } {
  const { left, top, width, height } = currentTarget.getBoundingClientRect();
  const at: Place = [clamp((clientX - left) / width, 0, 1), clamp((clientY - top) / height, 0, 1)];
  return { at, size: [width, height] };
}

function scalesIn({ x, y }: Scales, { from, to }: Drag): Scales {
  const part = (scale: Scale, shares: number[]): Scale => {
    const [low, high] = shares.map((share) => valueAlong(scale, share));
    return high - low > NARROWEST * Math.abs(high) ? { ...scale, low, high } : scale;
  };
  return { x: part(x, [from[0], to[0]]), y: part(y, [1 - to[1], 1 - from[1]]) };
}
