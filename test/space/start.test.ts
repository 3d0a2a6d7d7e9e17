import { describe, expect, it } from "vitest";
import { distance, largest, range, smallest, sum } from "../../src/maths/vector.js";
import { Space } from "../../src/space/space.js";
import { chooseStart, requireFeasible } from "../../src/space/start.js";
import { breach } from "../support/checker.js";
import { randomSet, SET_KINDS } from "../support/random-sets.js";
import { FREE, joined, knobs, refusalOf, spaceOf, specOf, startingAt } from "./specs.js";

const startOf = (...spec) => chooseStart(spaceOf(...spec));
const LOG = { min: 1e-6, scale: "log" };

describe("a given start", () => {
  it("is kept as it is, even in a corner", () => {
    expect(startOf(startingAt(knobs("ab"), [1, 0]), "a + b <= 1")).toEqual([1, 0]);
  });

  it.each([
    [{}, "a + b + c <= 0.3", [0.1, 0.2, 0]],
    [{}, "a + b + c == 1", [0.333333, 0.333333, 0.333333]],
    [{}, "a^2 + b^2 <= 1", [Math.SQRT1_2, Math.SQRT1_2, 0]],
    [{ min: -1e9, max: 1e9 }, "a + b <= 0.3", [0.1, 0.2, 0]],
    [{ step: 0.1 }, "a <= 1", [0.1 + 0.2, 0, 0]],
    [{ ...LOG, max: 0.1 }, "a <= 1", [Math.exp(Math.log(0.1)), 0.1, 0.1]],
  ])("on %j that misses %s by rounding is mended", (rest, formula, given) => {
    const spec = specOf(startingAt(knobs("abc", rest), given), formula);
    const start = chooseStart(new Space(spec));
    expect(breach(spec, given)).toBeDefined();
    expect(breach(spec, start)).toBeUndefined();
    expect(distance(start, given)).toBeLessThan(1e-6);
  });

  it.each([
    [{}, "a + b <= 1", [0.9, 0.5], [0.7, 0.3]],
    [{}, "a + b <= 1", [0.5001, 0.5], [0.50005, 0.49995]],
    [{}, "a + b <= 1", [1.5, 0.9], [0.8, 0.2]],
    [{}, "a + b <= 5", [1.5, 0.9], [1, 0.9]],
    [{ min: -1e6, max: 1e6 }, "a + b <= 1", [0.9, 0.5], [0.7, 0.3]],
    [{ step: 0.1 }, "a <= 1", [0.33, 0], [0.3, 0]],
    [{ min: 1 }, "a <= 2", [1.01, 1], [1, 1]],
  ])("on %j with %s at %j is refused with the nearest point", (rest, formula, given, nearest) => {
    const parameters = knobs("ab", rest);
    const { message, extra } = refusalOf(() => startOf(startingAt(parameters, given), formula));
    const offered = Object.values(extra.nearest);
    expect(message).toMatch(/^parameters\[0\]\.start: .* nearest feasible point is a = /);
    expect(distance(offered, nearest)).toBeLessThan(1e-4);
    expect(startOf(startingAt(parameters, offered), formula)).toEqual(offered);
  });

  it("for some knobs is completed clear of the walls", () => {
    const [a, b, c] = startOf(startingAt(knobs("abc"), [0.7]), "a + b + c <= 1");
    expect(a).toBe(0.7);
    expect(smallest([b, c, 1 - a - b - c])).toBeGreaterThan(0.02);
  });

  it("that leaves the other knobs no room is refused", () => {
    const parameters = startingAt(knobs("ab"), [undefined, 0.1]);
    expect(refusalOf(() => startOf(parameters, "a + b >= 1.5")).message).toContain("[1].start");
  });
});

describe("a chosen start", () => {
  it("is the middle of a box, on each knob's own scale", () => {
    const parameters = [...knobs("a"), ...knobs("b", LOG), ...knobs("c", { min: 3, max: 3 })];
    expect(startOf(parameters)).toEqual([0.5, 0.001, 3]);
  });

  it.each([{}, LOG, { step: 0.05 }])("shares a total evenly on %j", (rest) => {
    const start = startOf(knobs("abcd", rest), "a + b + c + d == 1");
    expect(distance(start, [0.25, 0.25, 0.25, 0.25])).toBeLessThan(0.01);
  });

  it.each([
    ["a + b + c + d <= 1", (x) => smallest([...x, 1 - sum(x)]), 0.08],
    ["a <= b <= c <= d", ([a, b, c, d]) => smallest([a, b - a, c - b, d - c, 1 - d]), 0.08],
    ["0.1 <= a - b <= 0.101", ([a, b]) => smallest([a - b - 0.1, 0.101 - a + b]), 2e-4],
    ["(a - 0.5)^2 + (b - 0.5)^2 >= 0.04", ([a, b]) => Math.hypot(a - 0.5, b - 0.5) - 0.2, 0.05],
    ["(a - 0.1)^2 + (b - 0.1)^2 <= 1e-4", ([a, b]) => 0.01 - Math.hypot(a - 0.1, b - 0.1), 0.005],
    ["0.8 <= a^2 + b^2 <= 0.81", ([a, b]) => 0.005 - Math.abs(a * a + b * b - 0.805), 0.002],
  ])("is well inside %s", (formula, clearance, least) => {
    expect(clearance(startOf(knobs("abcd"), formula))).toBeGreaterThan(least);
  });
});

describe("rules that leave a point are accepted", () => {
  it.each(SET_KINDS)("in any %s set", (kind) => {
    for (const seed of range(6)) {
      const { spec } = randomSet(kind, 100 + seed);
      expect(breach(spec, chooseStart(new Space(spec))), `seed ${seed}`).toBeUndefined();
    }
  });

  it.each(["wedge", "grids", "integerTotals"])("in 30 %s sets side by side", (kind) => {
    const renamed = range(30).map((seed) => {
      const text = JSON.stringify(randomSet(kind, 100 + seed).spec);
      return JSON.parse(text.replace(/\bx\d+/g, (name) => `${name}_${seed}`));
    });
    const spec = specOf(
      renamed.flatMap(({ parameters }) => parameters),
      ...renamed.flatMap(({ constraints }) => constraints),
    );
    expect(breach(spec, chooseStart(new Space(spec)))).toBeUndefined();
  });

  it.each([
    [{}, ["a + b + c >= 3"]],
    [{}, ["a + b + c <= 1", "a + b + c >= 1"]],
    [{ min: 1 }, ["a + b == 2"]],
    [{ min: -2, max: 2 }, ["1 <= a^2 + b^2 <= 1"]],
    [{ min: -1 }, ["a*b*c >= 0.9"]],
    [{ min: -1 }, ["a/b >= 2"]],
    [{ min: -10 }, ["log(a) + log(b) >= -1"]],
    [{ min: -10, max: 3 }, ["sqrt(1 - a^2 - b^2) >= 0.5"]],
    [{ min: -3, max: -2 }, ["a^-2 + b^(1 + 1) <= 5"]],
    [{ max: 2000 }, ["exp(a) + b <= 10"]],
    [{ max: 100 }, ["sin(a)*sin(b) >= 0.999"]],
    [{ min: -1e6, max: 1e6 }, ["(a - 3)^2 + (b - 4)^2 <= 1e-6"]],
    [FREE, ["(a - 3e6)^2 + (b - 4e6)^2 <= 100"]],
    [LOG, ["a == 3*b", "b + c == 0.001"]],
    [{ max: 30, step: 1 }, ["0.1*a + 0.2*b + 0.3*c == 3.3"]],
    [{ max: 1e6, step: 1 }, ["6*a + 10*b + 15*c == 10000001"]],
    [{ max: 1e6, step: 1 }, ["10007*a + 10009*b - 30011*c == 1", "a + b + c >= 2e6"]],
  ])("on %j with %j", (rest, formulas) => {
    const spec = specOf(knobs("abc", rest), ...formulas);
    expect(breach(spec, chooseStart(new Space(spec)))).toBeUndefined();
  });
});

describe("rules that leave no point are refused", () => {
  it.each([
    [{}, ["a + b <= 0.5", "a + b >= 0.5000001"]],
    [{}, ["a + b == 1", "a + b == 1.1"]],
    [{}, ["a + b + c >= 3.0000001"]],
    [{}, ["1 >= 2"]],
    [{}, ["a - a == 2"]],
    [{}, ["a <= 0/0"]],
    [{ min: 1 }, ["a <= 0.5"]],
    [{}, ["a^2 + b^2 <= 0.1", "a + b >= 1"]],
    [{}, ["sqrt(a - 2) <= 1"]],
    [{ step: 0.1 }, ["0.31 <= a <= 0.39"]],
    [{ max: 10, step: 1 }, ["2*a + 4*b == 7"]],
  ])("on %j with %j", (rest, formulas) => {
    const { status, message } = refusalOf(() => startOf(knobs("abc", rest), ...formulas));
    expect(status).toBe(422);
    expect(message).toContain("constraints: no feasible point was found");
    expect(formulas.some((formula) => message.includes(formula))).toBe(true);
  });

  it.each([
    ["parity", knobs(30, { max: 100, step: 1 }), `${joined(30, (i) => `2*x${i}`)} == 1001`],
    ["a subset sum", knobs(40, { step: 1 }), `${joined(40, (i) => `${1e4 + i}*x${i}`)} == 205000`],
  ])("after a bounded search, for %s", (_, parameters, formula) => {
    const { message } = refusalOf(() => requireFeasible(spaceOf(parameters, formula)));
    expect(message).toContain("no feasible point was found");
  });
});

describe("2,000 knobs get a start", () => {
  const total = joined(2000, (i) => `x${i}`);
  const chain = (link) => range(1999).map((i) => link(`x${i}`, `x${i + 1}`));

  it.each([
    ["one total", {}, [`${total} == 1`]],
    ["one whole total", { max: 20, step: 1 }, [`${total} == 7001`]],
    ["a ball", {}, [`${joined(2000, (i) => `x${i}^2`)} <= 1`]],
    ["a ramp", { max: 4000 }, chain((a, b) => `${a} + 1 <= ${b}`)],
    ["many whole totals", { max: 9, step: 1 }, chain((a, b) => `${a} + ${b} == 7`)],
  ])("with %s", (_, rest, formulas) => {
    const spec = specOf(knobs(2000, rest), ...formulas);
    const start = chooseStart(new Space(spec));
    expect(breach(spec, start)).toBeUndefined();
    expect(largest(start)).toBeLessThan(spec.parameters[0].max);
  });
});
