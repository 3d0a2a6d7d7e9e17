import { describe, expect, test } from "vitest";
import { forbiddenIn, rulesOn } from "../../src/dashboard/plots/forbidden.js";
import { limitsOn } from "../../src/dashboard/plots/limits.js";
import { scaleAround, shareOf, ticksOf, tickTexts } from "../../src/dashboard/chart/scale.js";
import { sum } from "../../src/maths/vector.js";
import { compileRules } from "../../src/space/rules.js";

const rulesOf = (...formulas) => compileRules(formulas, ["x", "y", "z"], "constraints");

test.each([
  [[0, 1], false],
  [[5, 5], false],
  [[0], false],
  [[], false],
  [[1e-9, 3e-9], false],
  [[1e6, 1e6 + 0.001], false],
  [[-9e37, 9e37], false],
  [[1e-4, 0.1], true],
  [[2, 3], true],
  [[0.4, 4.5], true],
  [[1e-30, 1e30], true],
])("a scale around %j (log: %s) holds them, with a few distinct ticks", (values, isLog) => {
  const scale = scaleAround(values, isLog);
  for (const most of [2.5, 8]) {
    const ticks = ticksOf(scale, most);
    expect(ticks.length).toBeGreaterThanOrEqual(2);
    expect(ticks.length).toBeLessThanOrEqual(12);
    expect(new Set(tickTexts(ticks)).size).toBe(ticks.length);
    for (const value of [...values, ...ticks]) {
      expect(Math.abs(shareOf(scale, value) - 0.5)).toBeLessThan(0.5001);
    }
  }
});

describe("the forbidden region", () => {
  const unit = { low: 0, high: 1 };
  const areaOf = (formula, z = 0) => {
    const slice = { across: 0, up: 1, through: [0, 0, z] };
    const boxes = forbiddenIn({ x: unit, y: unit }, slice, rulesOn(slice, rulesOf(formula)));
    return sum(boxes.map(({ from, to }) => (to[0] - from[0]) * (to[1] - from[1])));
  };

  test.each([
    ["x + y <= 1", 0.5],
    ["x >= 0.25", 0.25],
    ["x^2 + y^2 <= 1", 1 - Math.PI / 4],
    ["0.49 <= y <= 0.51", 0.98],
    ["sqrt(y - 0.3) <= 5", 0.3],
    ["x + y + z == 1", 0],
  ])("of %s has area %d", (formula, area) => expect(areaOf(formula)).toBeCloseTo(area, 2));

  test("is cut through the other knobs' values", () => {
    expect(areaOf("y <= z", 0.8)).toBeCloseTo(0.2, 2);
  });

  test("of a rule over choices fills the bands of those choices", () => {
    const names = ["DMF", "THF", "water", "toluene"];
    const variables = ["x", { name: "solvent", choices: names }];
    const rules = compileRules(
      ['x <= 0.6 if solvent == "THF"', 'solvent != "water"'],
      variables,
      "",
    );
    const scales = { x: unit, y: { low: -0.5, high: 3.5, names } };
    const boxes = forbiddenIn(scales, { across: 0, up: 1, through: [0, 0] }, rules);
    const isForbidden = (place) =>
      boxes.some(({ from, to }) => place.every((at, k) => from[k] <= at && at <= to[k]));
    const rows = names.map((_, y) => [0.55, 0.65].map((x) => isForbidden([x, y + 0.4])).join());
    expect(rows).toEqual(["false,false", "false,true", "true,true", "false,false"]);
  });

  test("leaves a visible corridor along an equality", () => {
    expect(areaOf("x == y")).toBeCloseTo(0.98, 2);
  });
});

test.each([
  [["y <= 0.08"], { max: 0.08 }],
  [["1 <= 2*y <= 6", "y <= 2"], { min: 0.5, max: 2 }],
  [["1e20 >= y"], { max: 1e20 }],
  [["y <= x", "y^2 <= 4", "z <= 1"], {}],
])("%j limits y to %j", (formulas, limits) => {
  expect(limitsOn(1, rulesOf(...formulas))).toEqual(limits);
});
