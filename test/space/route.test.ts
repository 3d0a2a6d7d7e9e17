import { describe, expect, it } from "vitest";
import { Random } from "../../src/maths/random.js";
import { range } from "../../src/maths/vector.js";
import { foothold, route } from "../../src/space/route.js";
import { settle } from "../../src/space/settle.js";
import { Space } from "../../src/space/space.js";
import { breach } from "../support/checker.js";
import { randomSet, SET_KINDS } from "../support/random-sets.js";
import { knobs, spaceOf, specOf } from "./specs.js";

function checkedRoute(spec, from, to, most = 500) {
  const stops = route(new Space(spec), from, to, most);
  expect(stops.flatMap((stop, k) => breach(spec, stop, stops[k - 1] ?? from) ?? [])).toEqual([]);
  return stops;
}

describe("a route", () => {
  it.each([
    [{ maxMove: 0.3 }, 0, 1, 4],
    [{ maxMove: 0.25 }, 0, 1, 4],
    [{ step: 0.1, maxMove: 0.3 }, 0.1, 1, 3],
    [{ max: 10, step: 1, maxMove: 2.9 }, 10, 0, 5],
    [{ min: 1e-4, scale: "log", maxMove: 0.3 }, 1e-4, 1, 4],
  ])("on %j goes from %d to %d in %i moves", (rest, from, to, moves) => {
    const stops = checkedRoute(specOf(knobs("a", rest)), [from], [to]);
    expect([stops.length, stops.at(-1)]).toEqual([moves, [to]]);
  });

  it.each([
    ["a^2 + b^2 >= 0.25", [-1, 0.1], [1, 0]],
    ["a^2 + b^2 >= 0.25", [-1, 0], [1, 0]],
    ["0.99 <= a^2 + b^2 <= 1", [1, 0], [-1, 0]],
    ["max(abs(a), abs(b)) >= 0.5", [-1, 0.1], [1, 0]],
    ["min(a, b) <= -0.8", [1, -0.9], [-0.9, 1]],
    ["abs(a) >= 0.04", [-1, 0], [1, 0]],
  ])("finds its way past %s from %j", (formula, from, to) => {
    const stops = checkedRoute(specOf(knobs("ab", { min: -1, maxMove: 0.1 }), formula), from, to);
    expect(stops.at(-1)).toEqual(to);
    expect(stops.length).toBeLessThan(60);
  });

  it("keeps to a detour that is asked for a few stops at a time", () => {
    const spec = specOf(knobs("ab", { min: -1, maxMove: 0.1 }), "max(abs(a), abs(b)) >= 0.5");
    const to = [1, 0];
    const end = range(12).reduce((here) => checkedRoute(spec, here, to, 4).at(-1), [-0.5, 0.1]);
    expect(end).toEqual(to);
  });

  it("stops at a gap that is wider than a move", () => {
    const spec = specOf(knobs("ab", { min: -1, maxMove: 0.1 }), "abs(a) >= 0.2");
    expect(checkedRoute(spec, [-1, 0], [1, 0]).at(-1)).toEqual([
      expect.closeTo(-0.2),
      expect.closeTo(0),
    ]);
  });

  it("has no more stops than were asked for", () => {
    expect(checkedRoute(specOf(knobs("a", { maxMove: 1e-6 })), [0], [1], 7)).toHaveLength(7);
  });

  it.each(SET_KINDS)("keeps every rule and nearly always arrives in a %s set", (kind) => {
    const arrivals = range(5).filter((seed) => {
      const { spec, witness } = randomSet(kind, seed, { start: true, maxMove: true });
      const [space, random] = [new Space(spec), new Random(seed)];
      const aim = space.toTheta(witness).map((v, i) => v + space.sizes[i] * random.normal());
      const to = settle(space, aim);
      return checkedRoute(spec, witness, to).at(-1) === to;
    });
    expect(arrivals.length).toBeGreaterThanOrEqual(4);
  });
});

describe("a rig that stands outside the rules", () => {
  const space = spaceOf(knobs("ab", { step: 0.1, maxMove: 0.25 }), "a + b <= 1");

  it("is brought back if one move can do it", () => {
    expect(foothold(space, [1.23, 0.04])).toEqual([1, 0]);
  });

  it.each([[[1.3, 0]], [[0.8, 0.8]]])("has no foothold from %j", (position) => {
    expect(foothold(space, position)).toBeUndefined();
  });
});
