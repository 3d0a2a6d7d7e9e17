import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Measurement, Point } from "../../schemas/replies.js";
import { useTold } from "../hand/told.js";
import { useView } from "../session/context.js";

export interface Row extends Pick<Point, "id" | "vector"> {
  /** Its reading, once the log has one. */
  readonly told?: Measurement;
  /** The server no longer waits for it, and has no reading of it. */
  readonly isWithdrawn: boolean;
}

interface Rows {
  readonly rows: readonly Row[];
  /** How many points are waiting that belong on the next sheet. */
  readonly coming: number;
  reload(): Promise<void>;
}

/**
 * One batch, in the order of its points. A row keeps its place once it is recorded or withdrawn,
 * since a column that is pasted must meet the rows that it was made for.
 */
export function useRows(rig: string): Rows {
  const { stored, rigs } = useView().session;
  const { points: waiting = [], told: done = [] } = rigs.find(({ name }) => name === rig) ?? {};
  const held = useRef(new Map<number, Point>()).current;
  const isSameBatch = held.size === 0 || waiting.some(({ id }) => held.has(id));
  if (isSameBatch) for (const point of [...done, ...waiting]) held.set(point.id, point);

  // Imports, and other rigs' readings, may lie among those of the batch.
  const [after, setAfter] = useState(stored - done.length);
  const told = useTold(after);
  const isShort = told.isCurrent && after > 0 && done.some(({ id }) => !told.rows.has(id));
  useLayoutEffect(() => {
    if (isShort) setAfter(Math.max(0, after - 3 * (stored - after) - 1));
  }, [isShort]);

  const known = new Set([...done, ...waiting].map(({ id }) => id));
  const rows = [...held.values()]
    .sort((a, b) => a.id - b.id)
    .map(({ id, vector }) => ({
      ...{ id, vector, told: told.rows.get(id) },
      isWithdrawn: told.isCurrent && !known.has(id) && !told.rows.has(id),
    }));
  return { rows, coming: isSameBatch ? 0 : waiting.length, reload: told.reload };
}
