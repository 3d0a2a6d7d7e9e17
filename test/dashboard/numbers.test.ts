import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { shareOf } from "../../src/dashboard/chart/scale.js";
import { ago, brief, readingText } from "../../src/dashboard/format.js";
import { settingTexts } from "../../src/dashboard/session/rounding.js";
import { expectedText } from "../../src/dashboard/session/expected.js";
import { colourScale, stepOf } from "../../src/dashboard/why/colours.js";
import { permitted } from "../../src/dashboard/why/tolerance.js";
import { trustIn } from "../../src/dashboard/why/trust.js";
import { range } from "../../src/maths/vector.js";
import { Rules } from "../../src/space/rules.js";

test.each([
  [0.30000000000000004, "0.3"],
  [123456.7, "123457"],
  [-1.23456e-9, "-1.235e-9"],
  [6.02214e23, "6.022e23"],
  [0, "0"],
])("%d is shown as %s", (value, text) => expect(brief(value)).toBe(text));

test("a reading keeps what was typed, and the digits above its noise", () => {
  expect(readingText(1234.5678)).toBe("1234.5678");
  expect(readingText(1e6 + 0.123456789, 0.05)).toBe("1000000.123");
});

test.each([
  [{ value: 71.3456, stderr: 0.42 }, "71.3", "0.4"],
  [{ value: 71.3456, stderr: 0.142 }, "71.35", "0.14"],
  [{ value: -0.001, stderr: 0.5 }, "0.0", "0.5"],
  [{ value: 1.43084e-8, stderr: 7.2e-11 }, "1.431e-8", "7e-11"],
  [{ value: 5 }, "5", undefined],
])("%o is given to the precision of its error", (estimate, value, error) => {
  expect(expectedText(estimate)).toEqual({ value, error });
});

test("an age is given in the largest unit that fits", () => {
  expect([-3, 42, 125, 7300, 400_000].map(ago).join()).toBe(
    "just now,42 s ago,2 min ago,2 h ago,4 days ago",
  );
});

test("a tolerance stops short of what is forbidden, or not known to be safe", () => {
  const samples = range(11).map((at) => ({ at, feasible: at !== 2, safe: at < 7 }));
  expect(permitted({ low: 0.5, high: 9 }, 5, samples)).toEqual({ low: 3, high: 6 });
  expect(permitted({ low: 3.5, high: 6.5 }, 6, samples)).toEqual({ low: 3.5, high: 6 });
});

describe("a setting as shown", () => {
  const parameters = [
    { name: "a", min: 0, max: 1 },
    { name: "b", min: 0, max: 1 },
  ];
  const rules = new Rules({ parameters, constraints: ["a + 3*b <= 1"] });

  test("is short well inside the rules", () => {
    expect(settingTexts(rules, [0.123456, 0.2], [0.3, 0.1])).toEqual(["0.123", "0.2"]);
  });

  test("keeps the hard rules, even on their edge", () => {
    const onEdge = fc.double({ min: 0, max: 1 / 3, noNaN: true }).map((b) => [1 - 3 * b, b]);
    const keepsRules = (x) => {
      const [a, b] = settingTexts(rules, x, x).map(Number);
      return a + 3 * b <= 1 && Math.abs(a - x[0]) < 1e-3;
    };
    fc.assert(
      fc.property(
        onEdge.filter(([a, b]) => a + 3 * b <= 1),
        keepsRules,
      ),
      { seed: 1 },
    );
  });

  test("names a choice, and keeps the rules that hold for it", () => {
    const mixed = new Rules({
      parameters: [{ name: "solvent", choices: ["2", "1"] }, parameters[0]],
      constraints: ['a <= 0.66666 if solvent == "1"'],
    });
    expect(settingTexts(mixed, [0, 0.66666], [0, 0.1])).toEqual(["2", "0.667"]);
    expect(settingTexts(mixed, [1, 0.66666], [0, 0.1])).toEqual(["1", "0.66666"]);
  });

  test("differs from the estimate, however fine the search", () => {
    const [shown] = settingTexts(rules, [0.2000123456, 0.2], [0.2, 0.2]);
    expect(Number(shown) - 0.2).toBeCloseTo(1.23456e-5, 6);
  });
});

test.each([
  [{ n: 40, miss: 1, stderr: 1 }, /can be trusted.*by about 1 %.*40 of 40/],
  [{ n: 40, miss: 8, stderr: 8 }, /rough guide/],
  [{ n: 40, miss: 1, stderr: 0.2 }, /surer than it should be.*0 of 40/],
  [{ n: 40, miss: 12, stderr: 12 }, /Do not lean/],
  [{ n: 5, miss: 0, stderr: 1 }, /too few/],
])("a model with %j is put in one sentence", ({ n, miss, stderr }, words) => {
  const rows = range(n).map((i) => ({
    point: i,
    measured: i,
    predicted: i + miss * (-1) ** i,
    stderr,
  }));
  expect(trustIn(rows, "%").words).toMatch(words);
});

test("a map spends its colours only on differences that exceed the error", () => {
  const coloursFor = (stderr) => {
    const cells = range(100).map((i) => ({ value: 50 + i / 100, stderr }));
    const scale = colourScale(cells);
    return new Set(cells.map(({ value }) => stepOf(shareOf(scale, value)))).size;
  };
  expect(coloursFor(0.01)).toBeGreaterThan(12);
  expect(coloursFor(1)).toBeLessThan(5);
});
