import { Random } from "../../src/maths/random.js";
import { dot } from "../../src/maths/vector.js";
import { problemOf } from "../../src/methods/problem.js";
import { METHODS } from "../../src/methods/table.js";
import { Refusal } from "../../src/refusal.js";
import { NewSession } from "../../src/schemas/spec.js";
import { Space } from "../../src/space/space.js";
import { chooseStart } from "../../src/space/start.js";
import { campaign } from "./campaign.js";
import { breach } from "./checker.js";
import { randomSet, SET_KINDS } from "./random-sets.js";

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

/** A seeded spec and adversary for a method; undefined if the method does not take such a spec. */
export function drawOrdeal(name, seed, { budget, maxMove = false }) {
  const random = new Random(seed, 1);
  const kind = SET_KINDS[seed % SET_KINDS.length];
  const adversary = random.pick(Object.keys(ADVERSARIES));
  const { spec, witness } = randomSet(kind, seed, { start: random.sign() > 0, maxMove });
  const { options } = METHODS[name];
  const method = options.safeParse({ name, ...random.pick(VARIANTS) }).data ?? { name };
  const softConstraints = name === "penalty" ? [`x0 <= ${witness[0]}`] : [];
  const request = { ...spec, softConstraints, method, budget, seed };
  try {
    METHODS[name].validate(problemOf(request));
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
  const slope = witness.map(() => random.normal());
  const read = (x, used) => {
    const u = spec.parameters.map(({ min, max }, i) => (x[i] - witness[i]) / (max - min || 1));
    const value = ADVERSARIES[adversary]({ u, slope, used, random });
    return Math.abs(value) < 9e37 ? value : null;
  };
  return { spec: request, read, title: `${name}, seed ${seed} (${kind}, ${adversary})` };
}

/** Counts what a run hands out, and keeps whatever is wrong with it. */
export class Tally {
  runs = 0;
  points = 0;
  estimates = 0;
  faults = [];

  point({ spec, title }, x, previous = undefined) {
    this.points++;
    this.note(title, breach(spec, x, previous));
  }

  estimate({ spec, title }, x) {
    this.estimates++;
    this.note(title, breach(spec, x));
  }

  note(title, fault) {
    if (fault) this.faults.push(`${title}: ${fault}`);
  }
}

/** Checks a method's own points, with no final check to hold a bad one back. */
export function runInMemory(ordeal, tally) {
  const { spec, read, title } = ordeal;
  const start = chooseStart(new Space(spec));
  const parameters = spec.parameters.map((parameter, i) => ({ ...parameter, start: start[i] }));
  tally.runs++;
  const checkedRead = (x, used) => {
    tally.point(ordeal, x);
    return read(x, used);
  };
  try {
    campaign({ ...spec, parameters }, checkedRead, ({ report }) =>
      tally.estimate(ordeal, report.x),
    );
  } catch (error) {
    tally.note(title, error.stack);
  }
}

/** Checks what a real session hands out, moves included, and gives its last estimate. */
export async function runInSession(sessions, ordeal, tally) {
  const { spec, read, title } = ordeal;
  const { id, parameters } = await sessions.create(NewSession.parse(spec));
  tally.runs++;
  let position = parameters.map(({ start }) => start);
  let turn = await sessions.ask(id);
  while (turn.status !== "done") {
    tally.estimate(ordeal, turn.estimate.vector);
    if (turn.status === "paused") {
      const { reason } = sessions.summary(id);
      if (!reason.includes("in a row failed")) {
        tally.note(title, `paused: ${reason}`);
        break;
      }
      await sessions.resume(id, {});
      turn = await sessions.ask(id);
      continue;
    }
    const measurements = turn.points.map(({ id: point, vector }, k) => {
      tally.point(ordeal, vector, position);
      position = vector;
      const value = read(vector, turn.used + k);
      return value === null ? { point, failed: true } : { point, value };
    });
    turn = await sessions.tell(id, { measurements });
  }
  tally.estimate(ordeal, turn.estimate.vector);
  await sessions.delete(id);
  return turn.estimate.vector;
}
