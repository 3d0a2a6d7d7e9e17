import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Axis } from "../../src/space/axis.js";
import { Grid } from "../../src/space/grid.js";
import { settle } from "../../src/space/settle.js";
import { validateParameters } from "../../src/space/validate.js";
import { breach } from "../support/checker.js";
import { knobs, refusalOf, spaceOf, specOf } from "./specs.js";

const SEEDED = { seed: 1, numRuns: 1000 };
const whole = (min, max) => fc.integer({ min, max });

describe("a grid", () => {
  it("holds the double nearest each decimal", () => {
    const digits = [whole(-1e9, 1e9), whole(1, 9999), whole(-1e6, 1e6), whole(-28, 15)] as const;
    const property = fc.property(...digits, (origin, step, k, power) => {
      const grid = new Grid(Number(`${origin}e${power}`), Number(`${step}e${power}`));
      const value = Number(`${origin + k * step}e${power}`);
      expect(grid.value(k)).toBe(value);
      expect(grid.nearest(value + 0.4 * grid.step)).toBe(value);
    });
    fc.assert(property, SEEDED);
  });

  it.each([
    [{ min: 0, max: 0.3, step: 0.1 }, 0, 0.3],
    [{ min: 0.05, max: 1, step: 0.3 }, 0.05, 0.95],
    [{ max: -0.25, step: 0.1 }, -Infinity, -0.3],
    [{ min: 2, max: 2.5, step: 1 }, 2, 2],
    [{ max: 10, step: 0.5, scale: "log" }, 0.5, 10],
  ])("%j ends at %d and %d", (parameter, low, high) => {
    expect(new Axis({ name: "x", ...parameter })).toMatchObject({ low, high });
  });

  it("never gives a negative zero", () => {
    expect(settle(spaceOf([{ name: "x", step: 0.1 }]), [-0.01])).toEqual([0]);
  });
});

describe("a log scale", () => {
  it("reaches its bounds and never passes them", () => {
    const property = fc.property(whole(1, 999), whole(-20, 20), (digits, power) => {
      const [min, max] = [Number(`${digits}e${power}`), Number(`${digits}e${power + 3}`)];
      const space = spaceOf(knobs("x", { min, max, scale: "log" }));
      const at = (theta) => settle(space, [theta])[0];
      expect([at(-1e9), at(1e9)]).toEqual([min, max]);
      expect(at(Math.log(min))).toBeGreaterThanOrEqual(min);
      expect(at(Math.log(max))).toBeLessThanOrEqual(max);
    });
    fc.assert(property, SEEDED);
  });

  it("gives the top of [1e-4, 0.1] as 0.1", () => {
    const space = spaceOf(knobs("x", { min: 1e-4, max: 0.1, scale: "log" }));
    expect(settle(space, space.box.high)).toEqual([0.1]);
  });
});

describe("one move", () => {
  it("reaches nearly maxMove and never more", () => {
    const steps = fc.constantFrom(undefined, 0.1, 0.01);
    const property = fc.property(whole(-1e5, 1e5), whole(1, 999), steps, (at, tenths, step) => {
      const [from, maxMove] = [at / 1000, tenths / 10];
      const spec = specOf([{ name: "x", step, maxMove }]);
      for (const edge of new Axis(spec.parameters[0]).reach(from)) {
        expect(breach(spec, [edge], [from])).toBeUndefined();
        expect(Math.abs(edge - from)).toBeGreaterThan(maxMove - (step ?? 1e-12));
      }
    });
    fc.assert(property, SEEDED);
  });
});

describe("the exact check", () => {
  it.each([
    [[1.5, 0], "outside its bounds"],
    [[NaN, 0], "outside its bounds"],
    [[0.1 + 0.2, 0], "off its grid"],
    [[0.1, 0.2], '"x + y <= 0.3" is broken'],
    [[0.2, 0], "maxMove"],
  ])("says what %j breaks", (x, fault) => {
    const space = spaceOf(knobs("xy", { step: 0.1, maxMove: 0.1 }), "x + y <= 0.3");
    expect(space.breach(x, [0, 0])).toContain(fault);
  });

  it("allows an equality on an integer grid no tolerance", () => {
    const space = spaceOf(knobs("xy", { max: 1e11, step: 1 }), "1000*x + y == 1e14");
    expect([space.allows([1e11, 0]), space.allows([1e11, 1])]).toEqual([true, false]);
  });
});

describe("a parameter that makes no sense", () => {
  it.each([
    [{ min: 2, max: 1 }, "min", "above max"],
    [{ min: 0, max: 1, scale: "log" }, "min", "above 0"],
    [{ start: -1, scale: "log" }, "start", "above 0"],
    [{ min: 1e9, max: 1e9 + 1e-6 }, "max", "too narrow"],
    [{ min: 0, max: 1e9, step: 1e-9 }, "step", "too fine"],
    [{ step: 1, maxMove: 0.5 }, "maxMove", "less than one step"],
    [{ max: 0.5, step: 1, scale: "log" }, "max", "no value is left"],
    [{ name: "first" }, "name", "its own"],
  ])("%j is refused for its %s", (parameter, field, cure) => {
    const parameters = [{ name: "first" }, { name: "x", ...parameter }];
    const { message } = refusalOf(() => validateParameters(parameters));
    expect(message).toContain(`parameters[1].${field}: `);
    expect(message).toContain(cure);
  });
});
