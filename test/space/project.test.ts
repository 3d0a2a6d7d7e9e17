import { describe, expect, it } from "vitest";
import { Random } from "../../src/maths/random.js";
import { distance, dot, norm, plus, range, scaled, zeros } from "../../src/maths/vector.js";
import { project } from "../../src/space/project.js";
import { settle } from "../../src/space/settle.js";
import { Space } from "../../src/space/space.js";
import { breach } from "../support/checker.js";
import { randomSet, SET_KINDS } from "../support/random-sets.js";
import { FREE, joined, knobs, spaceOf, specOf } from "./specs.js";

/**
 * A convex set and a target, built backwards from the answer. A point is the nearest exactly when
 * the target lies off it by a positive sum of the normals of walls through it.
 */
function riddle(seed, size, walls, wallOf) {
  const random = new Random(seed);
  const answer = range(size).map(() => random.pick([0, 1, random.uniform(), random.uniform()]));
  const pulls = answer.map((v) => (v === 0 || v === 1 ? (2 * v - 1) * random.below(2) : 0));
  let target = plus(answer, pulls);
  let normal;
  const constraints = range(walls).map((j) => {
    normal = wallOf.normal(random, { size, answer, j, last: normal });
    const isThrough = random.uniform() < 0.7;
    if (isThrough) target = plus(target, normal, random.below(3) * random.uniform());
    return wallOf.formula(random, normal, isThrough ? answer : plus(answer, normal, 0.1));
  });
  return { space: spaceOf(knobs(size), ...constraints), target, answer };
}

const unit = (v) => scaled(v, 1 / norm(v));
const anyWay = (random, { size }) => unit(range(size).map(() => random.normal()));
const inward = (random, about) => {
  const normal = anyWay(random, about);
  const rise = dot(normal, unit(about.answer.map((v) => v - 0.501)));
  return unit(plus(normal, unit(about.answer.map((v) => v - 0.501)), Math.max(0, 0.3 - rise)));
};
const plane = (_, normal, through) =>
  `${normal.flatMap((w, i) => (w ? `${w}*x${i}` : [])).join(" + ")} <= ${dot(normal, through)}`;
const ball = (random, normal, through) => {
  const radius = random.logUniform(0.3, 3);
  const centre = plus(through, normal, -radius);
  return `${centre.map((v, i) => `(x${i} - ${v})^2`).join(" + ")} <= ${radius ** 2}`;
};
const echoing = (twist) => (random, about) =>
  about.j % 2 ? twist(about.last, random, about) : anyWay(random, about);
const neighbours = (random, { size, j }) =>
  unit(
    zeros(size)
      .with(j % size, random.sign())
      .with((j + 1) % size, random.sign() * (1 + random.uniform())),
  );

describe("a projection onto a convex set is the nearest point", () => {
  it.each([
    ["in a corner with more walls than knobs", anyWay],
    ["with duplicate rows", echoing((last) => last)],
    ["with opposing rows", echoing((last) => scaled(last, -1))],
    [
      "in a thin wedge",
      echoing((last, ...rest) => unit(plus(scaled(last, -1e3), anyWay(...rest)))),
    ],
  ])("%s", (_, normal) => {
    for (const seed of range(100)) {
      const size = 2 + (seed % 7);
      const { space, target, answer } = riddle(seed, size, 2 * size, { normal, formula: plane });
      expect(distance(project(space, target), answer), `seed ${seed}`).toBeLessThan(1e-7);
    }
  });

  it.each([
    ["a chain of rules", 400, neighbours],
    [
      "a chain with opposing rows",
      300,
      (r, a) => (a.j % 2 ? scaled(a.last, -1) : neighbours(r, a)),
    ],
    ["dense rules", 20, anyWay],
  ])("for 200 knobs and %s", (_, walls, normal) => {
    for (const seed of range(3)) {
      const { space, target, answer } = riddle(seed, 200, walls, { normal, formula: plane });
      expect(distance(project(space, target), answer), `seed ${seed}`).toBeLessThan(1e-4);
    }
  });

  it("among balls", () => {
    for (const seed of range(100)) {
      const walls = { normal: inward, formula: ball };
      const { space, target, answer } = riddle(seed, 2 + (seed % 5), 1 + (seed % 3), walls);
      expect(distance(project(space, target), answer), `seed ${seed}`).toBeLessThan(5e-3);
    }
  });
});

describe("settling", () => {
  const square = knobs("xy", { min: -4, max: 4 });

  it.each([
    ["0.999 <= x^2 + y^2 <= 1", [3, 4], [0.6, 0.8]],
    ["1 <= x^2 + y^2 <= 1.001", [0.3, -0.4], [0.6, -0.8]],
    ["(x - 1)^2 + y^2 >= 4", [1.3, 0.4], [2.2, 1.6]],
    ["x^2/4 + 100*y^2 <= 1", [4, 0.001], [2, 0]],
    ["abs(x) + abs(y) <= 1", [3, 0.5], [1, 0]],
    ["abs(x - y) >= 1", [0.2, 0], [0.6, -0.4]],
    ["max(x, y) <= 1", [3, 2], [1, 1]],
    ["min(x, y) <= 1", [3, 2], [3, 1]],
    ["sqrt(x^2 + y^2) <= 1", [-3, 4], [-0.6, 0.8]],
    ["sqrt(x) + y <= 1", [-2, 0], [0, 0]],
    ["log(x) + log(y) >= 0", [-2, -2], [1, 1]],
    ["x^-2 <= 1", [-0.5, 2], [-1, 2]],
    ["exp(200*x) <= 1", [4, 2], [0, 2]],
    ["x + y == 1", [4, 0], [2.5, -1.5]],
    ["y <= x <= y", [3, 0], [1.5, 1.5]],
  ])("keeps %s, from %j at %j", (formula, target, nearest) => {
    const x = settle(spaceOf(square, formula), target);
    expect(breach(specOf(square, formula), x)).toBeUndefined();
    expect(distance(x, nearest)).toBeLessThan(5e-3);
  });

  it("meets a sum of kinks too long to take apart", () => {
    const space = spaceOf(knobs(12, { min: -1 }), `${joined(12, (i) => `abs(x${i})`)} <= 1`);
    const target = [1, -0.8, ...range(10).map((i) => (i - 5) / 100)];
    expect(distance(settle(space, target), [0.6, -0.4, ...zeros(10)])).toBeLessThan(0.05);
  });

  it.each([
    [{ max: 20, step: 1 }, "a + b + c == 10", [3.4, 3.3, 3.3], [4, 3, 3]],
    [{ step: 0.1 }, "a + b + c == 1", [0.64, 0.33, 0.03], [0.7, 0.3, 0]],
    [{ step: 0.01 }, "a + b + c == 1", [0.333, 0.334, 0.333], [0.33, 0.34, 0.33]],
    [{ step: 0.1 }, "a + b + c <= 0.3", [0.13, 0.24, 0], [0, 0.2, 0]],
    [{ max: 1e5, step: 1 }, "1009*a - 997*b == 1", [5e4, 5e4, 7], [49_767, 50_366, 7]],
  ])("on the grid %j keeps %s", (grid, formula, target, nearest) => {
    expect(settle(spaceOf(knobs("abc", grid), formula), target)).toEqual(nearest);
  });

  it("meets an equality on log scales from decades away", () => {
    const space = spaceOf(knobs("abcd", { min: 1e-9, scale: "log" }), "a + b + c + d == 1");
    const x = settle(space, space.toTheta([1e-2, 1e-8, 1e-8, 1e-8]));
    expect(x[0]).toBeCloseTo(1, 6);
    expect(x[1] / 1e-8).toBeCloseTo(1, 1);
  });

  it.each([1e6, 1e20, 1e300, Infinity])("finds the corner from %d away", (far) => {
    const space = spaceOf(knobs("abc"), "a + b + c == 1", "a <= 0.7");
    expect(distance(settle(space, [far, 0, -far]), [0.7, 0.3, 0])).toBeLessThan(1e-6);
  });

  it("gives no point for a target that is not a number", () => {
    expect(settle(spaceOf(knobs("ab", FREE), "a <= b"), [NaN, 0])).toBeUndefined();
  });

  it.each(SET_KINDS)("finds a feasible point of any %s set", (kind) => {
    for (const seed of range(6)) {
      const { spec, witness } = randomSet(kind, seed);
      const [space, random] = [new Space(spec), new Random(seed)];
      for (const far of [0.01, 0.3, 3, 1e12]) {
        const target = space
          .toTheta(witness)
          .map((v, i) => v + far * space.sizes[i] * random.normal());
        const x = settle(space, target);
        expect(x ? breach(spec, x) : "no point", `seed ${seed}, ${far} away`).toBeUndefined();
      }
    }
  });
});
