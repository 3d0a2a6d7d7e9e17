import { distance, sum, type Vector } from "../../maths/vector.js";

/** An outcome, at its place in the classifier's features. */
export interface Example {
  readonly place: Vector;
  readonly failed: boolean;
}

interface Neighbour {
  readonly gap: number;
  readonly failed: boolean;
}

/** Places nearer than this are one setting. */
const SAME = 1e-9;
const VOTERS = 5;
/** A failure at the rim of a patch may have a good reading for its very nearest neighbour. */
const CLUSTER_SIZES = [1, 3];
const SHORTEST_OUTAGE = 4;

/** The k examples nearest a place, the nearest first, of those at least `least` away. */
function nearest(examples: readonly Example[], place: Vector, k: number, least = 0): Neighbour[] {
  const found: Neighbour[] = [];
  for (const { place: other, failed } of examples) {
    const gap = distance(place, other);
    if (gap < least || (found.length === k && gap >= found[k - 1].gap)) continue;
    const rank = found.findIndex((neighbour) => neighbour.gap > gap);
    found.splice(rank < 0 ? found.length : rank, 0, { gap, failed });
    if (found.length > k) found.pop();
  }
  return found;
}

/** The share of failures among a place's neighbours, by Shepard's weights. */
export function failedShareNear(examples: readonly Example[], place: Vector): number {
  const voters = nearest(examples, place, VOTERS);
  const weights = voters.map(({ gap }) => 1 / (SAME + gap * gap) ** 2);
  return sum(weights.filter((_, i) => voters[i].failed)) / sum(weights);
}

/** Whether, for some k, more of each failure's k nearest neighbours have failed than by chance. */
export function areClustered(examples: readonly Example[]): boolean {
  const failures = examples.filter(({ failed }) => failed);
  if (failures.length < 2 || failures.length === examples.length) return false;
  const neighbours = failures.map((failure) => {
    const others = examples.filter((other) => other !== failure);
    return nearest(others, failure.place, Math.max(...CLUSTER_SIZES));
  });
  const chance = (failures.length - 1) / (examples.length - 1);
  return CLUSTER_SIZES.some((k) => {
    const votes = neighbours.flatMap((others) => others.slice(0, k));
    const n = votes.length;
    const needed = n * chance + (2 + k) * Math.sqrt(n * chance * (1 - chance));
    return votes.filter(({ failed }) => failed).length >= Math.min(needed, n);
  });
}

/**
 * Leaves out each unbroken run of failures that the place does not explain: one of its settings
 * has also worked, or most of them lie among good readings. The examples are in order of time.
 */
export function withoutOutages<E extends Example>(examples: readonly E[]): E[] {
  const successes = examples.filter(({ failed }) => !failed);
  const hasWorked = ({ place }: Example): boolean =>
    successes.some((success) => distance(place, success.place) < SAME);
  const isAmongSuccesses = ({ place }: Example): boolean =>
    nearest(examples, place, 1, SAME)[0]?.failed === false;
  const isOutage = (run: readonly Example[]): boolean =>
    run[0].failed &&
    run.length >= SHORTEST_OUTAGE &&
    (run.some(hasWorked) || run.filter(isAmongSuccesses).length > 0.75 * run.length);

  const runs: E[][] = [];
  for (const example of examples) {
    if (runs.at(-1)?.[0].failed === example.failed) runs.at(-1)!.push(example);
    else runs.push([example]);
  }
  return runs.filter((run) => !isOutage(run)).flat();
}
