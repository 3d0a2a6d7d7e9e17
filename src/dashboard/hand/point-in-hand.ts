import { useRef, useState } from "preact/hooks";
import type { Point } from "../../schemas/replies.js";
import { useView } from "../session/context.js";

export const useWaiting = (rig: string): readonly Point[] =>
  useView().session.rigs.find(({ name }) => name === rig)?.points ?? [];

interface InHand {
  point?: Point;
  following?: Point;
  /** The server no longer waits for `point`. */
  isWithdrawn: boolean;
  /** Sends something that settles the point in hand, then takes up the next. */
  settle(send?: () => Promise<void>): Promise<void>;
}

/**
 * The point that a person is measuring. They may be away at the instrument, and were it swapped
 * under them their reading would be stored for the wrong setting. So it stays until they settle it.
 */
export function usePointInHand(rig: string): InHand {
  const points = useWaiting(rig);
  const held = useRef<Point | undefined>(undefined);
  const [{ isSettling }, setProgress] = useState({ isSettling: false });
  const point: Point | undefined = (held.current ??= points[0]);

  async function settle(send?: () => Promise<void>): Promise<void> {
    setProgress({ isSettling: true });
    try {
      await send?.();
      held.current = undefined;
    } finally {
      setProgress({ isSettling: false });
    }
  }

  const place = points.findIndex(({ id }) => id === point?.id);
  const following = place < 0 ? undefined : points[place + 1];
  const isWithdrawn = point !== undefined && place < 0 && !isSettling;
  return { point, following, isWithdrawn, settle };
}
