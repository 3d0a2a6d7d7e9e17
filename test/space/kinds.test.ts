import { describe, expect, it } from "vitest";
import { Axis } from "../../src/space/axis.js";
import { validateParameters } from "../../src/space/validate.js";
import { refusalOf } from "./specs.js";

const axisOf = (rest) => new Axis({ name: "k", ...rest });
const choices = ["2", "1", "None"];

describe("a choice", () => {
  it("goes in and out by name, and a number is never taken for its index", () => {
    const axis = axisOf({ choices, start: "None" });
    expect([axis.start, axis.show(0), axis.read("1", "x"), axis.read(2, "x")]).toEqual([
      2,
      "2",
      1,
      0,
    ]);
    expect(refusalOf(() => axis.read("none", "applied")).message).toMatch(/^applied.*"None"\?/);
  });
});

describe("listed values", () => {
  const values = [100, 1, 10];

  it.each([
    ["linear", 4, 1],
    ["log", 4, 10],
    ["log", 1e-9, 1],
    ["linear", Infinity, 100],
  ])("on a %s scale take %d to %d", (scale, x, nearest) => {
    expect(axisOf({ values, scale }).snap(x)).toBe(nearest);
  });

  it("stay within the bounds that they are given", () => {
    expect([axisOf({ values }).snap(2, 2, 50), axisOf({ values }).snap(99, 2, 99)]).toEqual([
      10, 10,
    ]);
  });
});

it.each([
  [{ choices, min: 0 }, "min"],
  [{ choices, values: [1] }, "values"],
  [{ choices, maxMove: 1 }, "maxMove"],
  [{ choices, scale: "log" }, "scale"],
  [{ choices: ["a", "a "] }, "choices"],
  [{ choices: ["a", " "] }, "choices"],
  [{ choices, start: "none" }, "start"],
  [{ choices, descriptors: { 1: [1], 2: [1] } }, "descriptors"],
  [{ choices, descriptors: { 1: [1], 2: [1], None: [1, 2] } }, "descriptors"],
  [{ choices, descriptors: { 1: [1], 2: [1], None: [1], 3: [1] } }, "descriptors"],
  [{ descriptors: {} }, "descriptors"],
  [{ values: [1, 1] }, "values"],
  [{ values: [1, 2], step: 1 }, "step"],
  [{ values: [0, 2], scale: "log" }, "values"],
  [{ values: [1, 9, 2], maxMove: 6 }, "maxMove"],
  [{ periodic: true, min: 0 }, "periodic"],
  [{ periodic: true, min: 1, max: 9, scale: "log" }, "scale"],
  [{ context: true, perBatch: true }, "perBatch"],
  [{ context: true, maxMove: 1 }, "maxMove"],
  [{ start: "warm" }, "start"],
])("a knob of %j is refused for its %s", (rest, field) => {
  const { extra } = refusalOf(() => validateParameters([{ name: "k", ...rest }]));
  expect(extra.errors[0].field).toBe(`parameters[0].${field}`);
});
