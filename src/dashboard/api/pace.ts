/** How often the list and a session are polled, and how soon a failed load is tried again. */
export const POLL_MILLISECONDS = 2000;

/** The rest after each load: a multiple of its length, which leaves the server mostly to the rigs. */
export function restAfter(loadMilliseconds: number): number {
  return Math.min(Math.max(200, 3 * loadMilliseconds), 1500);
}
