/** How good the run was after some number of rounds. */
export interface Milestone {
  readonly rounds: number;
  readonly level: number;
}

/** Each milestone is this much later than the last, so that a few of them cover any run. */
const SPACING = 1.25;
const MOST_MILESTONES = 6;
/** The share of the gain so far that as many readings again would have to add. */
const WORTHWHILE = 0.02;

export function withMilestone(known: readonly Milestone[], next: Milestone): readonly Milestone[] {
  const isDue = next.rounds >= SPACING * (known.at(-1)?.rounds ?? 0);
  return isDue ? [...known.slice(1 - MOST_MILESTONES), next] : known;
}

/** The latest milestone within a share of the run. */
export function milestoneBy(known: readonly Milestone[], rounds: number): Milestone | undefined {
  return known.findLast((milestone) => milestone.rounds <= rounds);
}

/** How far the run has improved: in all, over its later half, and over its last quarter. */
export interface Gains {
  readonly whole: number;
  readonly half: number;
  readonly quarter: number;
  /** The standard error of each. */
  readonly stderr: number;
}

/**
 * True while the run plainly still improves, and false once its later half has added nothing that
 * the readings can see. `hasLookedEverywhere` says that a slope would have been found by now.
 */
export function moreReadingsPay(gains: Gains, hasLookedEverywhere: boolean): boolean | undefined {
  const { whole, half, quarter, stderr } = gains;
  const worthwhile = WORTHWHILE * Math.abs(whole);
  if (whole > 0 && quarter > 2 * worthwhile + 3 * stderr && quarter > half / 4) return true;
  const isFlat = Math.abs(half) <= Math.max(worthwhile, stderr);
  const isSharp = stderr <= 2 * worthwhile;
  return hasLookedEverywhere && isFlat && isSharp ? false : undefined;
}
