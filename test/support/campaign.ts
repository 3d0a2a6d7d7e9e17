import { Random } from "../../src/maths/random.js";
import { FailureClassifier } from "../../src/methods/failures/classifier.js";
import { problemOf } from "../../src/methods/problem.js";
import { methodNamed } from "../../src/methods/table.js";
import { route } from "../../src/space/route.js";

const FAILURE_MEMORY = 400;

/**
 * Drives a method as a session would, with no server or store.
 * `read(x, used, rig)` gives a number, `{ value, outputs }`, or null for a failed reading.
 * `carry` is applied to each state and plan, as a trip through the store would be.
 */
export class Campaign {
  /** Every point measured, the stops between far points included. */
  outcomes = [];
  lessons = [];
  rounds = 0;
  held = new Map();
  positions = new Map();
  failures = 0;

  constructor(spec, read, carry = (value) => value) {
    Object.assign(this, { read, carry, method: methodNamed(spec.method.name) });
    this.adopt(spec);
    this.conclude(this.method.start(this.problem));
  }

  get used() {
    return this.outcomes.length;
  }

  adopt(spec) {
    const method = this.method.options.parse(spec.method);
    const problem = problemOf({ seed: 0, ...spec, method });
    this.method.validate(problem);
    Object.assign(this, { spec, problem });
  }

  conclude(state) {
    const concluded = this.method.conclude(this.problem, this.carry(state));
    this.state = this.carry(concluded.state);
    this.report = concluded.report;
  }

  /** Hands a rig its next round; undefined if there is none, or no room for it. */
  ask(rig = "default") {
    const { problem, used } = this;
    const { space } = problem;
    const pending = [...this.held.values()].flatMap(({ stops }) => stops);
    const left = problem.budget - used - pending.length;
    if (left <= 0 || this.report.halt) return undefined;
    const position = space.limitsMoves ? (this.positions.get(rig) ?? space.start) : undefined;
    const round = this.rounds++;
    const outcomes = this.failures > 1 ? this.outcomes.slice(-FAILURE_MEMORY) : [];
    const proposed = this.method.propose(problem, this.state, {
      round,
      random: new Random(problem.seed, round),
      rig,
      used,
      left,
      position,
      pending,
      classifier: new FailureClassifier(space, outcomes),
    });
    if (!proposed) return undefined;
    const stops = [];
    for (const { x } of proposed.probes) {
      stops.push(...(position ? route(space, stops.at(-1) ?? position, x, left) : [x]));
      if (stops.at(-1) !== x || stops.length > left) return undefined;
    }
    this.held.set(rig, { probes: proposed.probes, plan: this.carry(proposed.plan), stops });
    return proposed.probes;
  }

  /** Measures what a rig holds, and learns from it. */
  tell(rig = "default") {
    const { probes, plan, stops } = this.held.get(rig);
    this.held.delete(rig);
    this.positions.set(rig, stops.at(-1));
    const readings = [];
    for (const x of stops) {
      const reading = this.measure(x, rig);
      if (x === probes[readings.length].x) readings.push(reading);
    }
    const failures = probes.filter((_, i) => readings[i] === null).map(({ x }) => x);
    const lesson = { plan, readings, failures, wasRetracted: false };
    this.lessons.push({ problem: this.problem, lesson });
    const { state, step } = this.method.learn(this.problem, this.state, lesson);
    this.conclude(state);
    return { probes, step, state: this.state, report: this.report, used: this.used };
  }

  /** `applied`, in what `read` gives, is where the rig really was. */
  measure(asked, rig) {
    const time = this.used;
    const seen = this.read(asked, time, rig);
    const x = seen?.applied ?? asked;
    this.outcomes.push({ x, failed: seen === null });
    if (seen === null) {
      this.failures++;
      return null;
    }
    const outputs = this.problem.outputs.map((name) => seen.outputs[name]);
    const loss = (this.spec.goal === "maximize" ? -1 : 1) * (seen.value ?? seen);
    return { point: time + 1, x, loss, outputs, time, rig };
  }

  run(rounds = Infinity, watch = (_round) => {}) {
    for (let round = 0; round < rounds && this.ask(); round++) watch(this.tell());
    return this;
  }

  change(changes) {
    this.adopt({ ...this.spec, ...changes });
    this.conclude(this.state);
    return this;
  }

  /** Takes a point's reading back, and replays the log without it. */
  retract(point) {
    let state = this.method.start(this.lessons[0].problem);
    for (const { problem, lesson } of this.lessons) {
      lesson.wasRetracted ||= lesson.readings.some((reading) => reading?.point === point);
      lesson.readings = lesson.readings.map((each) => (each?.point === point ? null : each));
      state = this.method.learn(problem, state, lesson).state;
    }
    this.conclude(state);
    return this;
  }
}

/** Runs a method until its budget is spent. `watch` sees each round's probes, state and report. */
export function campaign(spec, read, watch = (_round) => {}) {
  return new Campaign(spec, read).run(Infinity, watch);
}
