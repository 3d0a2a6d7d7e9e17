import { describe, expect, it } from "vitest";
import { breach, valueOf } from "../support/checker.js";

const free = [{ name: "x" }, { name: "Q:1" }];

describe("the independent checker", () => {
  it.each([
    ["-x^2", -9],
    ["2^x^2", 512],
    ["2^-1*x", 1.5],
    ["x - `Q:1` - 1", -2],
    ["x / `Q:1` * 2", 1.5],
    ["max(x, 1, 2*(`Q:1` + 1)) + abs(-x)", 13],
  ])("works out %s", (expression, value) => {
    expect(valueOf(expression, free, [3, 4])).toBe(value);
  });

  it.each([
    ["a bound", { max: 0.1 }, 0.1, Math.exp(Math.log(0.1))],
    ["a grid", { step: 0.1 }, 0.3, 0.1 + 0.2],
    ["a grid that starts at min", { min: 0.05, step: 0.1 }, 0.35, 0.3],
    ["a log scale", { scale: "log" }, 1e-9, 0],
    ["a value that JSON cannot hold", {}, 1e300, Infinity],
    ["a list of values", { values: [1, 2.2] }, 2.2, 2],
    ["a list of choices", { choices: ["a", "b"] }, 1, 0.5],
  ])("sees a breach of %s", (_, parameter, kept, broken) => {
    const spec = { parameters: [{ name: "x", ...parameter }] };
    expect(breach(spec, [kept])).toBeUndefined();
    expect(breach(spec, [broken])).toBeDefined();
  });

  it.each([
    ["0 <= x + `Q:1` <= 0.3", [0.1, 0.19], [0.1, 0.2]],
    ["sqrt(x) <= 1", [0, 0], [-1e-300, 0]],
    ["x - 2*`Q:1` == 0", [2e6, 1e6 + 1e-4], [2e6, 1e6 + 1e-2]],
  ])("sees a breach of %s", (formula, kept, broken) => {
    const spec = { parameters: free, constraints: [formula] };
    expect(breach(spec, kept)).toBeUndefined();
    expect(breach(spec, broken)).toContain(formula);
  });

  it.each([
    ['s != "if"', [0, 0, 9], [1, 0, 9]],
    ['t <= 5 if s == "if"', [0, 0, 9], [1, 0, 9]],
    ['1 <= t <= 5 if s != "1" and b == "1"', [1, 0, 9], [1, 1, 9]],
    ['s == "1" if b == "if"', [0, 0, 0], [1, 0, 0]],
  ])("sees a breach of %s", (formula, kept, broken) => {
    const [s, b] = [
      { name: "s", choices: ["1", "if"] },
      { name: "b", choices: ["if", "1"] },
    ];
    const spec = { parameters: [s, b, { name: "t" }], constraints: [formula] };
    expect(breach(spec, kept)).toBeUndefined();
    expect(breach(spec, broken)).toContain(formula);
  });

  it("allows an equality on an integer grid no tolerance", () => {
    const spec = { parameters: [{ name: "n", step: 1 }], constraints: ["n == 1e12"] };
    expect(breach(spec, [1e12 + 1])).toBeDefined();
  });

  it("counts a move in whole steps on a grid, and in doubles off one", () => {
    const parameter = { name: "x", maxMove: 0.3 };
    const gridded = { parameters: [{ ...parameter, step: 0.1 }] };
    expect(breach(gridded, [0.4], [0.1])).toBeUndefined();
    expect(breach(gridded, [0.5], [0.1])).toContain("maxMove");
    expect(breach({ parameters: [parameter] }, [0.4], [0.1])).toContain("maxMove");
  });
});
