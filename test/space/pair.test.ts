import { describe, expect, it } from "vitest";
import { Random } from "../../src/maths/random.js";
import { between, distance, minus, range, scaled, sum, times } from "../../src/maths/vector.js";
import { alongEqualities, fitWidths, pullIn, straddle } from "../../src/space/pair.js";
import { breach } from "../support/checker.js";
import { FREE, knobs, spaceOf, specOf, startingAt } from "./specs.js";

const near = (vector, digits = 9) => vector.map((value) => expect.closeTo(value, digits));

describe("pulling a centre in", () => {
  it("leaves c between it and each bound", () => {
    const { centre, c } = pullIn(spaceOf(knobs("abc")), [0, 1, 0.5], [0.1, 0.2, 0.3]);
    expect([centre, c]).toEqual([near([0.1, 0.8, 0.5]), [0.1, 0.2, 0.3]]);
  });

  it("moves a half-space in by Σ|w|c", () => {
    const { centre } = pullIn(spaceOf(knobs("ab", FREE), "a - 2*b <= 1"), [1, 0], [0.1, 0.2]);
    expect(centre).toEqual(near([0.9, 0.2]));
  });

  it("shrinks c where nothing is left", () => {
    const { centre, c } = pullIn(spaceOf(knobs("ab"), "a + b <= 1"), [1, 0], [0.4, 0.4]);
    expect([centre, c]).toEqual([near([0.7, 0.1]), near([0.1, 0.1])]);
  });

  it("shrinks c where what is left lies far away", () => {
    const { centre, c } = pullIn(spaceOf(knobs("ab"), "a + b <= 1"), [1, 0], [0.2, 0.2]);
    expect([centre, c]).toEqual([near([0.7, 0.1]), near([0.1, 0.1])]);
  });
});

describe("half-widths", () => {
  it.each([
    [{}, 3, 0.5],
    [FREE, 3, 3],
    [{ min: 1 }, 3, 0],
    [{ maxMove: 0.1 }, 3, 0.05],
    [{ max: 10, step: 1 }, 0.01, 0.5],
    [{ max: 10, step: 1, maxMove: 3.5 }, 4, 1.5],
  ])("on %j turn %d into %d", (rest, wanted, fitted) => {
    expect(fitWidths(spaceOf(knobs("a", rest)), [1], [wanted])).toEqual(near([fitted]));
  });

  it("allow for the whole swing of a winding band", () => {
    const space = spaceOf(startingAt(knobs("ab"), [0, 0.5]), "abs(b - 0.5 - 0.1*sin(6*a)) <= 1e-3");
    expect(fitWidths(space, [0, 0.5], [1, 1])).toEqual(near([0.5, 0.1], 1));
  });

  it("allow for knobs that can only move far together", () => {
    const space = spaceOf(knobs(40), ...range(39).map((i) => `abs(x${i} - x${i + 1}) <= 0.01`));
    expect(new Set(fitWidths(space, space.start, space.sizes))).toEqual(new Set([0.5]));
  });

  it("are 0 for a knob that the rules pin down", () => {
    const space = spaceOf(knobs("abc"), "a + b == 1", "a - b == 0");
    expect(fitWidths(space, [0.5, 0.5, 0.5], [0.1, 0.1, 0.1])).toEqual([0, 0, 0.1]);
  });
});

describe("a perturbation", () => {
  it.each([["a + b + c == 1"], ["1 <= a + b + c <= 1"]])("runs along %s", (formula) => {
    const c = [0.1, 0.2, 0.3];
    const delta = alongEqualities(spaceOf(knobs("abc"), formula), [0.3, 0.3, 0.4], c, [1, -1, 1]);
    expect(sum(times(c, delta))).toBeCloseTo(0, 12);
    expect(distance(delta, [1, -1, 1])).toBeCloseTo(0.2 / Math.hypot(...c), 9);
  });

  it.each([
    ["(a - 0.5)^2 + (b - 0.5)^2 <= 0.0625", [0.75, 0.5]],
    ["sin(100*a)*sin(100*b) >= 0.9", undefined],
  ])("is not held to the edge of %s", (formula, start) => {
    const space = spaceOf(startingAt(knobs("ab"), start ?? []), formula);
    expect(alongEqualities(space, space.shape.anchor, [0.01, 0.01], [1, 1])).toEqual([1, 1]);
  });
});

describe("a pair", () => {
  it("has ends that differ on a grid, however small c is", () => {
    const space = spaceOf(knobs("n", { max: 10, step: 1 }));
    const c = fitWidths(space, [10], [0.01]);
    expect(straddle(space, pullIn(space, [10], c).centre, c)).toEqual([[10], [9]]);
  });

  it("does not exist where the rules leave one point", () => {
    expect(straddle(spaceOf(knobs("ab"), "a + b >= 2"), [1, 1], [0.1, -0.1])).toBeUndefined();
  });

  it("keeps its full width along the inside of a curved wall", () => {
    const spec = specOf(knobs("ab", { min: -1 }), "a^2 + b^2 <= 1");
    const space = spaceOf(spec.parameters, ...spec.constraints);
    const random = new Random(1);
    for (const angle of range(100)) {
      const { centre, c } = pullIn(space, [Math.cos(angle), Math.sin(angle)], [0.1, 0.1]);
      const offset = c.map((width) => width * random.sign());
      const pair = straddle(space, centre, offset);
      expect(pair.map((x) => breach(spec, x))).toEqual([undefined, undefined]);
      expect(minus(...pair)).toEqual(near(scaled(offset, 2)));
      expect(distance(between(...pair), centre)).toBeLessThan(0.03);
    }
  });

  it.each([
    ["a slab", "0 <= a - b <= 1e-6", [0.5, 0.5], [1, 1]],
    ["a slab written as a square", "(a - b)^2 <= 1e-6", [0.3, 0.3005], [1, 1]],
    ["a slab under a root", "sqrt(a - b) <= 0.01", [0.3, 0.3], [1, 1]],
    ["a wedge", "abs(a - b) <= 1e-4*a", [0.3, 0.3], [1, 1]],
    ["a ring", "0.999999 <= a^2 + b^2 <= 1", [0.6, 0.8], [1, -1]],
  ])("lies along %s that is far thinner than c", (_, formula, theta, delta) => {
    const spec = specOf(knobs("ab"), formula);
    const space = spaceOf(spec.parameters, formula);
    const { centre, c } = pullIn(space, theta, [0.05, 0.05]);
    const pair = straddle(space, centre, times(c, delta));
    expect(pair.map((x) => breach(spec, x))).toEqual([undefined, undefined]);
    expect(distance(...pair)).toBeGreaterThan(0.13);
    expect(distance(between(...pair), theta)).toBeLessThan(0.005);
  });
});
