import { useRef, useState } from "preact/hooks";
import type { Point } from "../../schemas/replies.js";
import { ApiError } from "../api/request.js";
import { useLoaded } from "../api/use-loaded.js";
import { useView } from "../session/context.js";

interface InHand {
  point?: Point;
  following?: Point;
  /** The server no longer waits for `point`. */
  isWithdrawn: boolean;
  /** Why the server gives this rig no points. */
  refusal?: string;
  /** Sends something that settles the point in hand, then takes up the next. */
  settle(send?: () => Promise<void>): Promise<void>;
}

/**
 * The point that a person is measuring. They may be away at the instrument, and were it swapped
 * under them their reading would be stored for the wrong setting. So it stays until they settle it.
 */
export function usePointInHand(rig: string): InHand {
  const points = useView().session.rigs.find(({ name }) => name === rig)?.points ?? [];
  const refusal = useAsking(rig, points.length === 0);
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
  return { point, following, isWithdrawn, refusal, settle };
}

/** Asks for points whenever the rig has none and the session runs. Gives the refusal, if any. */
function useAsking(rig: string, hasNone: boolean): string | undefined {
  const { session, live } = useView();
  const isWanting = hasNone && session.status === "running";
  return useLoaded(async () => {
    try {
      if (isWanting) await live.act(["ask"], { rig });
      return undefined;
    } catch (error) {
      // Only a refusal is final; after any other failure the load is tried again.
      const status = error instanceof ApiError ? error.problem.status : 0;
      if (status >= 400 && status < 500) return (error as ApiError).message;
      throw error;
    }
  }, [isWanting && session.version]);
}
