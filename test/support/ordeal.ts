import { Random } from "../../src/maths/random.js";
import { dot } from "../../src/maths/vector.js";
import { problemOf } from "../../src/methods/problem.js";
import { METHODS } from "../../src/methods/table.js";
import { Refusal } from "../../src/refusal.js";
import { NewSession } from "../../src/schemas/spec.js";
import { Campaign } from "./campaign.js";
import { breach } from "./checker.js";
import { randomSet, SET_KINDS, widthOf } from "./random-sets.js";

/** Readings meant to throw a method off. `u` is the point in ranges, measured from the witness. */
const ADVERSARIES = {
  constant: () => 7,
  huge: ({ random }) => random.sign() * random.logUniform(1, 9e37),
  tiny: ({ random }) => random.sign() * random.logUniform(1e-300, 1e-30),
  alternating: ({ used }) => (used % 2 ? 1e6 : -1e6),
  intoWalls: ({ u, slope }) => dot(u, slope),
  outwards: ({ u }) => -dot(u, u),
  explosive: ({ u, slope, used }) => dot(u, slope) * (used < 16 ? 1e-9 : 1e20),
  failing: ({ u, slope, random }) => (random.uniform() < 0.3 ? null : dot(u, slope)),
  cliff: ({ u, slope }) => (dot(u, slope) < -0.1 ? null : dot(u, slope)),
};

/** Options beyond the defaults. The gains are far too large or too small for most sets. */
const VARIANTS = [
  {},
  {},
  {},
  { a: 1e6, c: 1e3 },
  { a: 1e-3, c: 1e-7 },
  { order: 4, average: true },
];

const SAFE = { outputs: ["load"], safeConstraints: ["load <= 1"] };
const OBJECTIVES = {
  objectives: [
    { name: "cost", goal: "minimize" },
    { name: "load", target: 0.5 },
  ],
};

/** What a spec may ask for besides its set. A method that refuses one meets the set without it. */
export const DEMANDS = {
  none: {},
  safe: SAFE,
  objectives: OBJECTIVES,
  safeObjectives: { ...SAFE, ...OBJECTIVES },
};

/** A seeded spec and adversary for a method; undefined if the method does not take such a set. */
export function drawOrdeal(
  name,
  seed,
  { budget, maxMove = false, demand = "none", batch, options },
) {
  const random = new Random(seed, 1);
  const kind = SET_KINDS[seed % SET_KINDS.length];
  const adversary = random.pick(Object.keys(ADVERSARIES));
  const start = random.sign() > 0 || "safeConstraints" in DEMANDS[demand];
  const { spec: set, witness } = randomSet(kind, seed, { start, maxMove });
  const method = METHODS[name].options.safeParse({ name, ...random.pick(VARIANTS) }).data;
  const isNumeric = !set.parameters[0].choices;
  const softConstraints = name === "penalty" && isNumeric ? [`x0 <= ${witness[0]}`] : [];
  const plain = { ...set, softConstraints, method: options ?? method ?? { name }, budget, seed };
  const spec = [{ ...plain, batch, ...DEMANDS[demand] }, { ...plain, batch }, plain].find(isTaken);
  if (!spec) return undefined;

  const [slope, tilt] = [0, 1].map(() => witness.map(() => random.normal()));
  const read = (x, used) => {
    const u = set.parameters.map((knob, i) => (x[i] - witness[i]) / widthOf(knob));
    const value = ADVERSARIES[adversary]({ u, slope, used, random });
    if (value === null || !(Math.abs(value) < 9e37)) return null;
    const hasLoad = spec.outputs || spec.objectives;
    return hasLoad ? { value, outputs: { load: dot(u, tilt) + 0.02 * random.normal() } } : value;
  };
  const traits = [kind, adversary, demand, `batch ${spec.batch}`, maxMove ? "maxMove" : "free"];
  const title = `${name}, seed ${seed} (${traits.join(", ")})`;
  return { spec, read, title, observe: () => contextOf(spec, random) };
}

function isTaken(spec) {
  try {
    METHODS[spec.method.name].validate(problemOf(spec));
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

/** Now and then a new context, which may lie outside its range. */
function contextOf({ parameters }, random) {
  const observed = parameters.filter(({ context }) => context);
  if (observed.length === 0 || random.uniform() < 0.5) return undefined;
  const draw = (knob) =>
    knob.choices ? random.pick(knob.choices) : knob.min + widthOf(knob) * random.normal();
  return Object.fromEntries(observed.map((knob) => [knob.name, draw(knob)]));
}

/** Counts what a run hands out, and keeps whatever is wrong with it. */
export class Tally {
  runs = 0;
  points = 0;
  estimates = 0;
  faults = [];

  /** Points that are to be measured in turn, by a rig that stands at `position`. */
  way({ spec, title }, points, position) {
    points.forEach((x, k) => this.note(title, breach(spec, x, points[k - 1] ?? position)));
    this.points += points.length;
  }

  batch(ordeal, points, position) {
    const { spec, title } = ordeal;
    this.way(ordeal, points, position);
    const varies = (knob, i) => knob.perBatch && points.some((x) => x[i] !== points[0][i]);
    const shared = spec.parameters.find(varies);
    this.note(title, shared && `${shared.name} varies within a batch`);
  }

  estimate({ spec, title }, x) {
    this.estimates++;
    this.note(title, breach(spec, x));
  }

  /** Only safe limits may leave a session with nowhere to go. */
  ending({ spec, title }, { status, pausedBy, reason }) {
    const isHemmedIn = spec.safeConstraints && pausedBy === "limit";
    if (status !== "done" && !isHemmedIn) this.note(title, `${status}: ${reason}`);
  }

  note(title, fault) {
    if (fault) this.faults.push(`${title}: ${fault}`);
  }
}

/** Checks a session with no threads or disk. A point that its own check holds back is a fault too. */
export function runInMemory(ordeal, tally) {
  const { spec, read, title, observe } = ordeal;
  tally.runs++;
  try {
    const campaign = new Campaign(spec, read);
    while (campaign.ask("default", { context: observe() })) {
      const points = campaign.held.get("default").map(({ x }) => x);
      const position = campaign.positions.get("default") ?? campaign.problem.space.start;
      tally.batch(ordeal, points, position);
      tally.estimate(ordeal, campaign.tell().report.x);
    }
    tally.ending(ordeal, campaign.summary);
  } catch (error) {
    tally.note(title, error.stack);
  }
}

/** Checks all that a whole session hands out, fronts and routes included. Gives its last estimate. */
export async function runInSession(sessions, ordeal, tally) {
  const { spec, read, observe } = ordeal;
  const { id, parameters } = await sessions.create(NewSession.parse(spec));
  tally.runs++;
  let position = parameters.map(({ start, choices }) => choices?.indexOf(start) ?? start);
  let at;
  let turn = await sessions.ask(id);
  while (turn.status !== "done") {
    tally.estimate(ordeal, turn.estimate.vector);
    if (["failures", "position"].includes(turn.pausedBy) && at) {
      await sessions.resume(id, { at });
      [turn, at] = [await sessions.ask(id), undefined];
      continue;
    }
    if (turn.status === "paused") break;
    const { points, used } = turn;
    const vectors = points.map(({ vector }) => vector);
    tally.batch(ordeal, vectors, position);
    ({ vector: position, x: at } = points.at(-1));
    const measurements = points.map(({ id: point, vector }, k) => {
      const seen = read(vector, used + k);
      return { point, ...(seen instanceof Object ? seen : { value: seen }) };
    });
    turn = await sessions.tell(id, { measurements });
    const context = observe?.();
    if (context) turn = await sessions.ask(id, { context });
  }
  tally.estimate(ordeal, turn.estimate.vector);
  tally.ending(ordeal, turn);
  await checkAnswers(sessions, id, ordeal, tally, position);
  await sessions.delete(id);
  return turn.estimate.vector;
}

async function checkAnswers(sessions, id, ordeal, tally, position) {
  const unlessNone = (error) => {
    if (error.status !== 409) throw error;
    return {};
  };
  for (const to of ["start", "estimate"]) {
    const { stops = [] } = await sessions.route(id, { to }).catch(unlessNone);
    const vectors = stops.map(({ vector }) => vector);
    tally.way(ordeal, vectors, position);
  }
  if (!ordeal.spec.objectives) return;
  const { front = [] } = await sessions.front(id).catch(unlessNone);
  for (const { vector } of front) tally.estimate(ordeal, vector);
}
