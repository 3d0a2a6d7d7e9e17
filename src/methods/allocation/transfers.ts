import { range, zeros } from "../../maths/vector.js";
import { randomSigns, type Draw, type Perturbation } from "../parts/perturbation.js";
import { resourcesOf } from "./resources.js";

/** One round of an all-play-all tournament: over the turns, everyone meets everyone else. */
export function pairings<T>(members: readonly T[], turn: number): [T, T][] {
  const circle = members.length - 1 + (members.length % 2);
  const seat = (place: number): T => members[(turn + place) % circle];
  const pairs = range(Math.max(0, (circle - 1) / 2)).map((j): [T, T] => [
    seat(j + 1),
    seat(circle - j - 1),
  ]);
  return members.length === circle + 1 && circle > 0
    ? [...pairs, [seat(0), members[circle]]]
    : pairs;
}

/** How much j takes from k at one end of the pair, and gives to k at the other. */
function amounts({ space, centre, c }: Draw, j: number, k: number): [number, number] {
  const { low, high } = space.box;
  const step = space.axes[j].grid?.step;
  const width = Math.min(c[j], c[k]);
  const takes = step ? step * Math.ceil(width / step - 1e-9) : width;
  const taken = Math.min(takes, high[j] - centre[j], centre[k] - low[k]);
  // A pair that a bound stops on one side is measured on the other side alone.
  const gives = taken > 0 ? 2 * width - takes : takes;
  return [taken, Math.min(gives, centre[j] - low[j], high[k] - centre[k])];
}

/** A pair one step wide compares the centre with one neighbour: the one that θ leans towards. */
function takerFirst({ theta, centre, c, space }: Draw, [j, k]: number[]): number[] {
  const isLopsided =
    Math.round((2 * Math.min(c[j], c[k])) / (space.axes[j].grid?.step ?? 0)) % 2 === 1;
  return isLopsided && theta[k] - centre[k] > theta[j] - centre[j] ? [k, j] : [j, k];
}

/** Each resource moves within disjoint pairs of its classes, all pairs at once. */
export const transfers: Perturbation = {
  raysPerRound: () => 1,
  scatters: true,
  standsOnGrid: true,
  draw(draw) {
    const { space, c, random, turn } = draw;
    const delta = randomSigns(draw);
    const shift = zeros(c.length);
    for (const members of resourcesOf(space)) {
      members.forEach((i) => (delta[i] = 0));
      const free = members.filter((i) => c[i] > 0);
      for (const pair of pairings(free, turn)) {
        const [j, k] = takerFirst(draw, random.shuffled(pair));
        const [taken, given] = amounts(draw, j, k);
        // A sign of its own for each pair, so that the others' moves average out of its slope.
        const [half, lean] = [(random.sign() * (taken + given)) / 2, (taken - given) / 2];
        [delta[j], delta[k]] = [0 + half / c[j], 0 - half / c[k]];
        [shift[j], shift[k]] = [lean / c[j], 0 - lean / c[k]];
      }
    }
    const weight = delta.filter((entry) => entry !== 0).length;
    return weight > 0 ? [{ delta, shift, weight }] : [];
  },
};
