import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LIMITS } from "../../src/limits.js";
import { Refusal } from "../../src/refusal.js";
import { evaluate, gradient } from "../../src/space/formula/evaluate.js";
import { piecesOf } from "../../src/space/formula/pieces.js";
import { compileRules } from "../../src/space/rules.js";
import { valueOf } from "../support/checker.js";
import { FREE, joined, knobs, refusalOf, spaceOf } from "./specs.js";

const compile = (formulas, names = ["x", "y"]) => compileRules(formulas, names, "constraints");
const parse = (text, names = ["x", "y"]) => compile([`${text} <= 0`], names)[0].left;

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 5, depthSize: "medium" },
    fc.constantFrom("x", "y", "x", "y", "2", "0.3", ".5", "1e-1", "3."),
    fc.stringMatching(/^[-+*/^]$/).chain((op) => tie("two").map((both) => both.join(op))),
    tie("two").map((both) => `(${both.join(" - ")})`),
    tie("expression").map((inner) => `-${inner}`),
    fc
      .tuple(fc.constantFrom("sqrt", "exp", "log", "abs", "sin", "cos"), tie("expression"))
      .map(([name, inner]) => `${name}(${inner})`),
    fc.tuple(fc.constantFrom("min", "max"), tie("two")).map(([name, both]) => `${name}(${both})`),
  ),
  two: fc.tuple(tie("expression"), tie("expression")),
}));
const points = fc.constantFrom([0.731, 1.917], [-1.283, 0.457], [2.39, -0.613]);
const SEEDED = { seed: 1, numRuns: 1500 };

describe("reading a formula", () => {
  it.each([
    ["-x^2", -9],
    ["(-x)^2", 9],
    ["2^-x", 0.125],
    ["2^x^2", 512],
    ["-2^2*x", -12],
    ["x - y - 1", -2],
    ["x / y / 2", 0.375],
    ["x*-y", -12],
    ["0.1 + 0.2 + 0.3", 0.6000000000000001],
    ["0.1 + (0.2 + 0.3)", 0.6],
    ["1E+2 + .5", 100.5],
    ["min(x, y, 1) + max(x, y)", 5],
  ])("works out %s", (text, value) => {
    expect(evaluate(parse(text), [3, 4])).toBe(value);
  });

  it.each([
    ["θ1", "θ1"],
    ["温度", "温度"],
    ["तापमान", "तापमान"],
    ["2theta", "2theta"],
    ["1e5x", "1e5x"],
    ["QUAD:01:B", "`QUAD:01:B`"],
    ["flow <= rate", "`flow <= rate`"],
    ["12", "`12`"],
    ["__proto__", "__proto__"],
    ["constructor", "constructor"],
    ["min", "min"],
  ])("takes %s as a name", (name, written) => {
    const space = spaceOf([{ name }], `max(${written}, 0) + ${written} <= 2`);
    expect([space.allows([1]), space.allows([1.1])]).toEqual([true, false]);
    expect(JSON.stringify(space.named([1]))).toBe(`{${JSON.stringify(name)}:1}`);
  });

  it("holds every link of a chain", () => {
    const space = spaceOf(knobs("xy", FREE), "10 <= x + y <= 15 >= 2*y");
    const sums = [9.9, 10, 15, 15.1].map((x) => space.allows([x, 0]));
    expect([...sums, space.allows([2, 8])]).toEqual([false, true, true, false, false]);
  });

  it("agrees with the independent checker to the last digit", () => {
    const property = fc.property(expression, points, (text, x) => {
      expect(evaluate(parse(text), x)).toBe(valueOf(text, knobs("xy"), x));
    });
    fc.assert(property, SEEDED);
  });
});

describe("a faulty formula", () => {
  it.each([
    ["feed + temprature <= 1", 8, 'Did you mean "temperature"?'],
    ["Feed <= 1", 1, 'Did you mean "feed"?'],
    ["sqr(feed) <= 1", 1, "Known: sqrt"],
    ["log10(feed) <= 1", 1, "log(x)/log(10)"],
    ["temp <= 1", 1, 'Did you mean "temperature"?'],
    ["id <= 1", 1, "Known: feed"],
    ["constructor(feed) <= 1", 1, "unknown function"],
    ["toString <= 1", 1, "unknown name"],
    ["5feed <= 1", 1, "Write *"],
    ["1 + 0.5feed <= 1", 5, "Write *"],
    ["feed <= 1.2.3", 9, "malformed number"],
    ["feed < 1", 6, "write <="],
    ["feed = 1", 6, "write =="],
    ["feed**2 <= 1", 5, "write ^"],
    ["feed <= −1", 9, "write -"],
    ["feed <= 😀", 9, '"😀"'],
    ["`feed <= 1", 1, "close the backtick"],
    ["(feed + 1 <= 2", 11, 'expected ")"'],
    ["feed + <= 2", 8, "expected a number or a name"],
    ["2 feed <= 2", 3, "expected an operator"],
    ["feed + 1", 9, "expected <=, >= or =="],
    ["", 1, "found the end"],
    ["max(feed) <= 1", 1, "two or more"],
    ["abs(feed, 1) <= 1", 1, "one value"],
    ["feed <= 1e999", 9, "too large"],
  ])("%s is refused at character %i", (text, at, cure) => {
    const { message } = refusalOf(() => compile(["feed <= 1", text], ["feed", "temperature"]));
    expect(message).toMatch(new RegExp(`^constraints\\[1\\]: .* at character ${at}: `));
    expect(message).toContain(cure);
  });

  it.each(["x*y == 1", "x^2 == y", "1/x == y", "abs(x) == 1"])("%s is not linear", (text) => {
    expect(refusalOf(() => spaceOf(knobs("xy"), text)).message).toContain("must be linear");
  });

  it.each(["(", "abs(", "-("])("may nest %s 50 deep, and no deeper", (opening) => {
    const nested = (depth) => [`${opening.repeat(depth)}x${")".repeat(depth)} <= 1`];
    expect(compile(nested(50))).toHaveLength(1);
    expect(refusalOf(() => compile(nested(51))).message).toContain("more than 50 deep");
  });

  it.each([
    ["brackets", ["(".repeat(20_000)], "nested more than"],
    ["signs", ["-".repeat(20_000)], "nested more than"],
    ["powers", ["x^".repeat(20_000)], "nested more than"],
    ["characters", ["x+".repeat(LIMITS.formulaLength)], "longer than"],
    ["characters in all", Array(1000).fill(`${"x+".repeat(200)}x <= 1`), "in all"],
    ["links", [joined(5000, () => "x", "<=")], "comparisons"],
  ])("with too many %s is refused in few words", (_, formulas, fault) => {
    const { message } = refusalOf(() => compile(formulas));
    expect(message).toContain(fault);
    expect(message.length).toBeLessThan(300);
  });

  it("never raises anything but a refusal", () => {
    const scraps = fc.constantFrom(..."xy019.e+-*/^(),` <=>", "<=", "==", "min(", "\ud800", "\0");
    const damaged = fc
      .tuple(expression, fc.nat(30), fc.nat(2), scraps)
      .map(([text, at, cut, scrap]) => `${text.slice(0, at)}${scrap}${text.slice(at + cut)} <= 1`);
    const texts = fc.oneof(fc.string({ unit: scraps }), fc.string({ unit: "binary" }), damaged);
    const property = fc.property(texts, (text) => {
      try {
        spaceOf(knobs("xy"), text).allows([0.5, 0.5]);
      } catch (error) {
        expect(error).toBeInstanceOf(Refusal);
      }
    });
    fc.assert(property, { ...SEEDED, numRuns: 4000 });
  });
});

describe("what a projection is told of a formula", () => {
  it("has derivatives that match differences", () => {
    const property = fc.property(expression, points, fc.nat(1), (text, x, i) => {
      const node = parse(text);
      const slopeOver = (h) => (evaluate(node, x.with(i, x[i] + h)) - evaluate(node, x)) / h;
      const [left, right] = [slopeOver(-1e-6), slopeOver(1e-6)];
      const slope = gradient(node, x).get(i) ?? 0;
      // Kinks, poles and the edges of domains have no one derivative.
      fc.pre(Math.abs(left - right) < 1e-3 && Math.abs(evaluate(node, x)) < 1e4);
      fc.pre(Number.isFinite(slope));
      expect(slope).toBeCloseTo((left + right) / 2, 3);
    });
    fc.assert(property, SEEDED);
  });

  it("has the derivative of a product with a factor of 0, and of a negative base", () => {
    expect([...gradient(parse("x*y*3 + (y - 7)^3"), [0, 5]).values()]).toEqual([15, 12]);
  });

  it("has pieces whose largest is the whole", () => {
    const property = fc.property(expression, points, (text, x) => {
      const node = parse(text);
      fc.pre(Number.isFinite(evaluate(node, x)));
      const pieces = piecesOf(node).map((piece) => evaluate(piece, x));
      expect(Math.max(...pieces) + 0).toBe(evaluate(node, x) + 0);
    });
    fc.assert(property, SEEDED);
  });
});
