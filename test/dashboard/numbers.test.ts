import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ago, brief, readingText } from "../../src/dashboard/format.js";
import { settingTexts } from "../../src/dashboard/session/rounding.js";
import { expectedText, verdictOf } from "../../src/dashboard/session/verdict.js";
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

  test("differs from the estimate, however fine the search", () => {
    const [shown] = settingTexts(rules, [0.2000123456, 0.2], [0.2, 0.2]);
    expect(Number(shown) - 0.2).toBeCloseTo(1.23456e-5, 6);
  });
});

describe("the verdict", () => {
  const wordsFor = ({ goal = "minimize", value, x = 1, warnings = [], softConstraints = [] }) =>
    verdictOf({
      ...{ goal, warnings, status: "running", parameters: [{ start: 0 }] },
      estimate: { vector: [x], value, stderr: 0.5 },
      diagnostics: { startValue: 10, noise: 1, softConstraints },
    }).words;

  test.each([
    [{ value: 5 }, /^Yes/],
    [{ value: 15, goal: "maximize" }, /^Yes/],
    [{ value: 5, goal: "maximize" }, /worse/],
    [{ value: 5, x: 0 }, /not moved/],
    [{ value: 8.5 }, /No clear gain/],
    [{ value: undefined }, /Too early/],
    [{ value: 5, softConstraints: [{ kept: false }] }, /over a limit/],
    [{ value: 5, warnings: [{ code: "constant" }] }, /not changing/],
  ])("on %j is %s", (evidence, words) => expect(wordsFor(evidence)).toMatch(words));
});
