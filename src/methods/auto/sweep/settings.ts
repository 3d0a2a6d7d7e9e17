import type { Problem } from "../../problem.js";

/** Every tuned number of the sweeps. `bench:sweeps` switches each rule off in turn. */
export const SETTINGS = {
  /** A pair's half-width, as a share of each range. Wider pairs leave the region that a bowl fits. */
  widest: 0.16,
  /** Below this, a difference is lost in the rounding of the settings. */
  narrowest: 1e-5,
  /** The opening's pairs each have half the last one's width: at least so many, and at most. */
  fewestRungs: 3,
  mostRungs: 8,
  /** A pair's height goes as its width squared, to the power 1 in a bowl. Under this, it has left a peak for the floor. */
  saturatedBelow: 0.7,
  /** A pair takes up twice its half-width of a `maxMove`; the rest is left for travel. */
  shareOfMove: 0.3,
  /** The width follows its aim by this power of the ratio at each pair, since one pair says little. */
  widthRate: 0.05,
  /** A pair should rise this many times the noise, times the root of the number of knobs. */
  clearance: 6,

  /** The centre is read with one pair in so many: while the curvature is new or limits are kept, and later. */
  centreOften: 4,
  centreSeldom: 20,
  /** Pairs for which the curvature counts as new. */
  earlyPairs: 24,

  /** The longest that a sweep's usual step may be, in widths of a pair. The bowl is not known further off. */
  longestStep: 1,
  /** A difference this many times the usual surprise is set aside as a glitch. */
  glitchScore: 6,
  /** A step shrinks as its slope sinks into the noise, but the noise is only roughly known: never below this. */
  leastTrust: 0.2,
  /** A step shrinks along a line whose pair rose more than most. Along a softer one it grows, to 1 over this. */
  leastStiffness: 0.7,
  scalesByStiffness: true,
  /** A pair that `maxMove` keeps narrow rises less than a few steps fall, and so says little of stiffness. */
  stepsOfDoubt: 10,
  /** All steps change by e to this times the cosine between two sweeps' moves (Kesten's rule). */
  dampingRate: 1,
  /** The range of that factor. A moving optimum needs steps that never die away. */
  leastDamping: 0.01,
  leastTrackingDamping: 0.3,
  mostDamping: 1.5,
  /** The same for each knob's own length. It is slow, since one sweep says little of any one knob. */
  stretchRate: 0.08,
  leastStretch: 0.1,
  mostStretch: 4,
  /** Whether the search goes back to the estimate when a check finds it far worse, or failing. */
  retreats: true,
  /** Whether the slope into a wall is remembered. Else it scatters over every other knob. */
  remembersWalls: true,

  /** The pairs grow by this share between checks, which keeps their cost to a few in a hundred readings. */
  checkGrowth: 0.35,
  /** The fewest pairs between checks, and the most where the optimum moves. Else the most is a sweep. */
  shortestGap: 6,
  longestTrackingGap: 16,
  /** Until a gain is shown, a check may take this share of the readings so far, to see a small one. */
  checkShare: 0.04,
  /** The most readings of either setting in a check. */
  mostReplicates: 12,
  /** Standard errors by which a gain must stand clear, and more for each e-fold of checks: all of them err in 1 run of 100. */
  verdictScore: 2.9,
  verdictGrowth: 0.2,
  /** Standard errors by which a checked setting must trail the estimate: to be passed over, and left. */
  rejectScore: 2,
  retreatScore: 3,
  /** The best few imported rows are checked in turn, since the very best may be a spike. */
  leads: 3,
  /** Standard errors by which the search stands inside a soft limit. */
  limitScore: 2,
  /** The share of a miss by which a limit's model moves to a reading. Most of a miss is its own error. */
  gapUptake: 0.7,
  /** Standard errors by which the start must have moved to be called drift. It is looked at often. */
  driftScore: 5,
  /** Sweeps after which a slope that is there would have been followed. */
  thorough: 3,

  /** How many recent values each median or spread rests on. */
  curvaturesKept: 7,
  levelsKept: 8,
  surprisesKept: 40,
  repeatsKept: 24,
};

export type Settings = typeof SETTINGS;

const overridden = new WeakMap<object, Settings>();

/** A benchmark may override any of them, through an option that the API does not accept. */
export function settingsOf({ options }: Problem): Settings {
  const own = (options as { settings?: { sweep?: Partial<Settings> } }).settings?.sweep;
  if (!own) return SETTINGS;
  if (!overridden.has(own)) overridden.set(own, { ...SETTINGS, ...own });
  return overridden.get(own)!;
}
