import { describe, expect, it } from "vitest";
import { Random } from "../src/maths/random.js";
import { distance } from "../src/maths/vector.js";
import { METHODS } from "../src/methods/table.js";
import { knobs, specOf, startingAt } from "./space/specs.js";
import { DEMANDS, drawOrdeal, runInMemory, runInSession, Tally } from "./support/ordeal.js";
import { SET_KINDS } from "./support/random-sets.js";
import { useServer } from "./support/server.js";

const server = useServer();
const NAMES = Object.keys(METHODS);

/** The first `count` ordeals that a method accepts. Each method meets other seeds. */
function ordealsFor(name, count, how) {
  const ordeals = [];
  for (let seed = 1000 * NAMES.indexOf(name); ordeals.length < count; seed++) {
    const batch = name !== "auto" && seed % 3 === 0 ? 6 : undefined;
    const ordeal = drawOrdeal(name, seed + (how.maxMove ? 500 : 0), { ...how, batch });
    if (ordeal) ordeals.push(ordeal);
  }
  return ordeals;
}

describe.each(NAMES)("%s, on random sets with hostile readings,", (name) => {
  it("proposes and estimates only feasible points", () => {
    const tally = new Tally();
    const ordeals = ordealsFor(name, SET_KINDS.length, { budget: name === "auto" ? 12 : 40 });
    for (const ordeal of ordeals) runInMemory(ordeal, tally);
    expect(tally.faults).toEqual([]);
    expect(tally.points).toBeGreaterThan(10 * ordeals.length);
  });

  it("keeps maxMove in a session, and never pauses it", async () => {
    const tally = new Tally();
    const ordeals = ordealsFor(name, 4, { budget: name === "auto" ? 22 : 30, maxMove: true });
    for (const ordeal of ordeals) await runInSession(server.sessions, ordeal, tally);
    expect(tally.faults).toEqual([]);
    expect(tally.points).toBeGreaterThan(20 * ordeals.length);
  });
});

describe("auto, asked for more than a set,", () => {
  const seedsOf = (...kinds) => kinds.map((kind) => 3 * SET_KINDS.length + SET_KINDS.indexOf(kind));

  it.each([
    ["batches", { batch: 6 }, seedsOf("plate", "pairings", "conditionalTotals", "thin")],
    ["batches and maxMove", { batch: 4, maxMove: true }, seedsOf("plate", "conditional")],
    ["safe limits", { demand: "safe" }, seedsOf("conditional", "context", "equalities")],
    ["safe limits and maxMove", { demand: "safe", maxMove: true }, seedsOf("listed", "curved")],
    ["two objectives", { demand: "objectives" }, seedsOf("conditional", "grids")],
    ["all of these", { demand: "safeObjectives", batch: 4, maxMove: true }, seedsOf("plate")],
  ])("keeps every rule with %s, in its routes and fronts too", async (_, plan, seeds) => {
    const tally = new Tally();
    for (const seed of seeds) {
      const ordeal = drawOrdeal("auto", seed, { budget: 12, ...plan });
      expect(ordeal.spec).toMatchObject({ batch: plan.batch, ...DEMANDS[plan.demand] });
      await runInSession(server.sessions, ordeal, tally);
    }
    expect(tally.faults).toEqual([]);
    expect(tally.points).toBeGreaterThan(8 * seeds.length);
  });
});

const LOG = { min: 1e-3, scale: "log" };
const HARD_WAYS = [
  ["a slab", {}, "0 <= a - b <= 1e-6", [0.1, 0.1], [0.8, 0.8]],
  ["a wedge", {}, "abs(a - b) <= 1e-3*a", [0.9, 0.9], [0.2, 0.2]],
  ["two rules that meet as an equality", {}, "b <= a <= b", [0.1, 0.1], [0.8, 0.8]],
  ["a ring", {}, "0.9999 <= a^2 + b^2 <= 1", [1, 0], [0.28, 0.96]],
  ["a winding band", {}, "abs(b - 0.5 - 0.1*sin(6*a)) <= 1e-3", [0, 0.5], [0.8, 0.4]],
  ["a keep-out disc", {}, "(a - 0.5)^2 + (b - 0.5)^2 >= 0.04", [0.1, 0.45], [0.9, 0.6]],
  ["an equality on log scales", LOG, "a + b == 1", [0.9, 0.1], [0.3, 0.7]],
  ["an equality on a decimal grid", { step: 0.01 }, "a + b == 1", [0.9, 0.1], [0.3, 0.7]],
];

describe.each([
  ["spsa", undefined, 120],
  ["spsa", 0.1, 160],
  ["auto", undefined, 24],
])("%s, with a maxMove of %s, makes its way", (name, maxMove, budget) => {
  it.each(HARD_WAYS)("along %s", async (title, rest, formula, start, best) => {
    const parameters = startingAt(knobs("ab", { ...rest, maxMove }), start);
    const spec = { ...specOf(parameters, formula), budget, seed: 1, method: { name } };
    const [tally, noise] = [new Tally(), new Random(1)];
    const read = (x) => distance(x, best) ** 2 + 0.001 * noise.normal();
    const estimate = await runInSession(server.sessions, { spec, read, title }, tally);
    expect(tally.faults).toEqual([]);
    expect(distance(estimate, best)).toBeLessThan(0.15 * distance(start, best));
  });
});
