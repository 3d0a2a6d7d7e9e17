import { describe, expect, it } from "vitest";
import { Random } from "../../src/maths/random.js";
import { range } from "../../src/maths/vector.js";
import { problemOf } from "../../src/methods/problem.js";
import { pinned } from "../../src/space/box.js";
import { listFeasible } from "../../src/space/finite.js";
import { evaluate } from "../../src/space/formula/evaluate.js";
import { route } from "../../src/space/route.js";
import { settle } from "../../src/space/settle.js";
import { Space } from "../../src/space/space.js";
import { chooseStart } from "../../src/space/start.js";
import { breach } from "../support/checker.js";
import { randomSet } from "../support/random-sets.js";
import { knobs, refusalOf, spaceOf, specOf } from "./specs.js";

const solvent = { name: "solvent", choices: ["DMF", "THF", "water"] };
const base = { name: "base", choices: ["KOH", "Et3N"] };
const temp = { name: "temp", min: 20, max: 120 };
const room = { name: "room", context: true, min: 15, max: 30 };
const reaction = (...rules) => spaceOf([solvent, base, temp], ...rules);
const chooser = (name, count) => ({ name, choices: range(count).map((k) => `c${k}`) });

function everyCombination([first, ...rest]) {
  return first ? first.flatMap((v) => everyCombination(rest).map((x) => [v, ...x])) : [[]];
}

describe("a rule that names choices", () => {
  it.each([
    ['solvent != "THF"', [0, 0, 90], [1, 0, 90]],
    ["'THF' == solvent", [1, 0, 90], [2, 0, 90]],
    ['temp <= 66 if solvent == "THF"', [1, 0, 66], [1, 0, 66.00000000000001]],
    ['30 <= temp <= 66 if `solvent` != "DMF"', [0, 0, 20], [2, 0, 20]],
    ['temp == 25 if solvent == "water" and base == "KOH"', [2, 1, 90], [2, 0, 90]],
    ['base != "KOH" if solvent == "DMF"', [0, 1, 90], [0, 0, 90]],
    ['sqrt(temp - 50) <= 9 if base == "KOH"', [0, 1, 20], [0, 0, 20]],
  ])("%s keeps %j and bars %j", (formula, kept, barred) => {
    const space = reaction(formula);
    expect([space.allows(kept), space.breach(barred)]).toEqual([
      true,
      `${JSON.stringify(formula)} is broken`,
    ]);
  });

  it.each([
    ["a != b", ["xy", "xz", "yz"]],
    ["a == b", ["yy"]],
  ])("%s compares two knobs by name", (formula, kept) => {
    const [a, b] = ["xy", "yz"].map((names, i) => ({ name: "ab"[i], choices: [...names] }));
    const space = spaceOf([a, b], formula);
    expect(listFeasible(space, 9).map((x) => Object.values(space.named(x)).join(""))).toEqual(kept);
  });

  it.each(['say "A"', "C/C=C\\C", "2,2'-bipy", "x if y"])("can name the choice %s", (name) => {
    const space = spaceOf([{ name: "s", choices: ["o", name] }], `s == ${JSON.stringify(name)}`);
    expect(chooseStart(space)).toEqual([1]);
  });

  it("leaves `if` and `and` free as the names of knobs", () => {
    const space = spaceOf(
      [...knobs(2), solvent].with(0, { name: "if" }).with(1, { name: "and" }),
      'if <= and if solvent == "DMF"',
    );
    expect([space.allows([1, 0, 0]), space.allows([1, 0, 1])]).toEqual([false, true]);
  });

  it.each([
    ['solvent != "THFF"', 'Did you mean "THF"?'],
    ['temp <= 9 if solvent == "wet air"', 'The nearest is "water"'],
    ["solvent != THF", 'in quotes, as in "THF"'],
    ["solvent == 1", 'in quotes, as in solvent == "DMF"'],
    ["solvent <= 1", "is a choice, not a number"],
    ["temp + solvent <= 99", "is a choice, not a number"],
    ['temp == "THF"', "text in quotes"],
    ["temp != 50", "!= is for choices"],
    ["temp <= 66 if temp >= 5", "a knob with choices"],
    ['temp <= 66 if solvnt == "THF"', 'Did you mean "solvent"?'],
    ['temp <= 66 if solvent >= "THF"', "choices have no order"],
    ['temp <= 66 if solvent == "THF" or base == "KOH"', "a formula of its own"],
    ['solvent == "THF" or solvent == "DMF"', "bar each unwanted choice"],
    ['if solvent == "THF" then temp <= 66', "the rule, then its condition"],
    ['temp <= 66 when solvent == "THF"', "the rule, then its condition"],
    ['not (solvent == "THF" and base == "KOH")', "the rule, then its condition"],
    ['temp^2 == 900 if solvent == "THF"', "must be linear"],
    ['solvent == "THF', "close the quotes"],
    ["temp <= 66 if", "found the end"],
    ["room <= 25", /is context.*safeConstraints/],
    ["impurity <= 1", /is measured.*safeConstraints.*softConstraints/],
  ])("%s is refused", (formula, cause) => {
    const spec = { ...specOf([solvent, base, temp, room], formula), outputs: ["impurity"] };
    expect(refusalOf(() => new Space(spec)).message).toMatch(cause);
  });

  it("has a gap in a limit, which is kept where the condition is false", () => {
    const { safe } = problemOf({
      parameters: [solvent, temp],
      outputs: ["bar"],
      safeConstraints: ['bar <= 2 if solvent == "THF"', 'value == 1 if solvent == "THF"'],
    });
    const gaps = (values) => safe.map(({ gap }) => evaluate(gap, values));
    expect([gaps([1, 50, 5, 3]), gaps([0, 50, NaN, 3])]).toEqual([
      [3, 2],
      [-1, 0],
    ]);
  });
});

describe("settling", () => {
  const BOILS = 'temp <= 66 if solvent == "THF"';

  it("keeps the choices if the numbers can fit them", () => {
    expect(settle(reaction(BOILS), [1, 1, 100])).toEqual([1, 1, expect.closeTo(66)]);
  });

  it("changes the choice that lets the numbers stay, where the bounds pin them", () => {
    const space = reaction(BOILS, 'temp <= 99 if solvent == "water"');
    const bounds = pinned(space.bounds, [0, 0, 110], (i) => i === 2);
    expect(settle(space, [1, 1, 50], { bounds })).toEqual([0, 1, 110]);
    expect(
      settle(space, [1, 1, 50], { bounds: pinned(bounds, [1], (i) => i === 0) }),
    ).toBeUndefined();
  });

  it("changes the fewest choices, where two or fewer will do", () => {
    const changes = (a, b) => a.filter((value, i) => value !== b[i]).length;
    for (const seed of range(40)) {
      const { spec, witness } = randomSet("pairings", seed);
      const [space, random] = [new Space(spec), new Random(seed)];
      const levels = spec.parameters.map(
        ({ choices }, i) => choices?.map((_, k) => k) ?? [witness[i]],
      );
      const feasible = everyCombination(levels).filter((x) => !breach(spec, x));
      for (const aim of range(5).map(() => levels.map((own) => random.pick(own)))) {
        const fewest = Math.min(...feasible.map((x) => changes(x, aim)));
        const x = settle(space, space.toTheta(aim));
        expect(breach(spec, x)).toBeUndefined();
        if (fewest <= 2) expect(changes(x, aim)).toBe(fewest);
      }
    }
  });

  it("passes a context through, beyond its hint too", () => {
    const space = spaceOf([room, ...knobs("ab")], "a + b <= 1");
    expect(settle(space, [41.5, 1, 1])).toEqual([41.5, expect.closeTo(0.5), expect.closeTo(0.5)]);
    expect(space.shape.extents[0]).toBe(0);
    expect(space.shape.core.every(Number.isFinite)).toBe(true);
  });
});

describe("a start", () => {
  it("takes a choice by name, and fills in the rest to fit", () => {
    const rules = ['temp <= 30 if solvent == "THF"', 'base != "KOH" if solvent == "THF"'];
    const start = chooseStart(spaceOf([{ ...solvent, start: "THF" }, base, temp], ...rules));
    expect(start).toEqual([1, 1, expect.toSatisfy((t) => t > 21 && t < 29)]);
  });

  it("that breaks a rule is refused with the nearest setting, by name", () => {
    const space = spaceOf([{ ...solvent, start: "water" }], 'solvent != "water"');
    expect(refusalOf(() => chooseStart(space)).extra.nearest).toEqual({ solvent: "DMF" });
  });

  it.each([
    [['solvent == "THF"', 'solvent != "THF"']],
    [['temp >= 200 if base == "KOH"', 'temp <= 0 if base != "KOH"']],
    [
      [
        "temp >= 70",
        'temp <= 66 if solvent != "DMF"',
        'base == "KOH" if solvent == "DMF"',
        'base != "KOH"',
      ],
    ],
  ])("is refused under %j", (rules) => {
    expect(refusalOf(() => chooseStart(reaction(...rules))).message).toMatch("contradict");
  });

  it("that no choice is left for is refused with every rule that bars one", () => {
    const space = reaction("temp <= 99", 'base != "KOH"', 'base != "Et3N"');
    expect(refusalOf(() => chooseStart(space)).message).toMatch(/Check [^<]*KOH[^<]*Et3N[^<]*$/);
  });

  it("is found among 10^30 combinations, of which one is feasible", () => {
    const parameters = range(30).flatMap((i) => [chooser(`s${i}`, 10), { ...temp, name: `t${i}` }]);
    const rules = range(30).map((i) =>
      i % 2 ? `s${i} == "c7" if s${i - 1} == "c3"` : `t${i} <= 0 if s${i} != "c3"`,
    );
    const spec = specOf(parameters, ...rules);
    expect(breach(spec, chooseStart(new Space(spec)))).toBeUndefined();
  });
});

describe("a route", () => {
  const slow = { ...temp, maxMove: 10 };

  it("changes to a solvent only once it is cool enough", () => {
    const space = spaceOf([solvent, slow, room], 'temp <= 66 if solvent == "THF"');
    expect(route(space, [0, 100, 20], [1, 50, 35], 9)).toEqual(
      [90, 80, 70, 60, 50].map((t) => [t > 66 ? 0 : 1, expect.closeTo(t), 35]),
    );
  });

  it("crosses by a third choice what neither end allows", () => {
    const rules = ['temp <= 40 if solvent == "DMF"', 'temp >= 90 if solvent == "THF"'];
    const spec = specOf([solvent, slow], ...rules);
    const stops = route(new Space(spec), [0, 30], [1, 100], 20);
    expect(stops.flatMap((x, k) => breach(spec, x, stops[k - 1] ?? [0, 30]) ?? [])).toEqual([]);
    expect([stops.length, stops.at(-1)]).toEqual([7, [1, 100]]);
  });

  it("passes listed values that lie close together", () => {
    const space = spaceOf([{ name: "R", values: [1, 1.01, 5.005], maxMove: 4 }]);
    expect(route(space, [1], [5.005], 9)).toEqual([[1.01], [5.005]]);
  });
});

describe("the list of feasible settings", () => {
  const finite = [solvent, { name: "R", values: [4.7, 1] }, { ...temp, step: 50 }];

  it("has every one, and none twice", () => {
    const spec = specOf([...finite, room], 'temp <= 66 if solvent == "THF"', "R*temp <= 400");
    const all = everyCombination([range(3), [1, 4.7], [20, 70, 120], [22.5]]);
    expect(listFeasible(new Space(spec), 12)).toEqual(all.filter((x) => !breach(spec, x)));
  });

  it.each([
    ["too many", finite, 17],
    ["a knob with no grid", [solvent, temp], 1000],
    ["a grid with no end", [{ name: "n", min: 0, step: 1 }], 1000],
  ])("is not made for %s", (_, parameters, most) => {
    expect(listFeasible(spaceOf(parameters), most)).toBeUndefined();
  });
});
