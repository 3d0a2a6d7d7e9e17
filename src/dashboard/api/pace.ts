/** How often the list and a session are polled, and how soon a failed load is tried again. */
export const POLL_MILLISECONDS = 2000;

export interface Pace {
  /** Loads every so often, and not only when nudged. */
  readonly polls?: boolean;
  /** The server computes for it, so it may wait long for its next turn. */
  readonly isCostly?: boolean;
}

/** The rest after each load: a multiple of its length, which leaves the server mostly to the rigs. */
export function restAfter(loadMilliseconds: number, isCostly: boolean): number {
  return Math.min(Math.max(200, 3 * loadMilliseconds), isCostly ? 30_000 : 1500);
}
