import { DEFAULT_RIG } from "../../src/schemas/basics.js";
import { Change, NewSession } from "../../src/schemas/spec.js";
import { ask } from "../../src/sessions/commands/ask.js";
import { change } from "../../src/sessions/commands/change.js";
import { resume } from "../../src/sessions/commands/control.js";
import { amend, retract } from "../../src/sessions/commands/correct.js";
import { newSession } from "../../src/sessions/commands/create.js";
import { importReadings } from "../../src/sessions/commands/import.js";
import { tell } from "../../src/sessions/commands/tell.js";
import { Draft } from "../../src/sessions/draft.js";
import { methodNamed } from "../../src/methods/table.js";
import { problemFor } from "../../src/sessions/engine/engine.js";
import { runJob } from "../../src/sessions/engine/jobs.js";
import { advance } from "../../src/sessions/learning/advance.js";
import { teachingOf } from "../../src/sessions/learning/teaching.js";
import { placeView, summaryView } from "../../src/sessions/queries/views.js";
import { waitingOn } from "../../src/sessions/rigs/rigs.js";
import { statusOf } from "../../src/sessions/status.js";
import { MemoryLog } from "./memory-log.js";

/** Runs a command straight through, on this thread. An error of the method is not caught. */
function perform(work) {
  let step = work.next();
  while (!step.done) {
    const job = step.value;
    step = work.next(job && runJob(problemFor(job.spec), job.name, job.input));
  }
  return step.value;
}

/** `method.settings`, which overrides `auto`'s own, is for benchmarks and is no part of the API. */
function requestOf({ method: { settings, ...method } = { name: "auto" }, budget, ...spec }) {
  const bounded = Number.isFinite(budget) ? { budget } : {};
  const request = NewSession.parse({ seed: 0, ...spec, ...bounded, method });
  return settings ? { ...request, method: { ...request.method, settings } } : request;
}

function rethrow(error) {
  throw error;
}

/**
 * A real session and its rig, with no server, threads or disk.
 * `read(x, used, rig)` gives a number, null for a failed reading, or the fields of a tell, in which
 * `applied` is a vector. `carry` is applied to each state and plan, as a trip through the store would be.
 */
export class Campaign {
  /** Every point measured, the stops between far points included. */
  outcomes = [];
  /** Where each rig really is. */
  positions = new Map();
  failures = 0;

  constructor(spec, read, carry = (value) => value) {
    Object.assign(this, { read, carry });
    this.keep(perform(newSession(requestOf(spec))));
    this.log = new MemoryLog(this.spec);
  }

  get spec() {
    return this.session.spec;
  }

  get problem() {
    return problemFor(this.spec);
  }

  get method() {
    return methodNamed(this.spec.method.name);
  }

  get state() {
    return this.session.state;
  }

  get report() {
    return this.session.progress.report;
  }

  get used() {
    return this.session.progress.used;
  }

  get rounds() {
    return this.session.progress.roundsOpened;
  }

  /** The status, estimate and verdict, as a client sees them. */
  get summary() {
    return summaryView(this.session);
  }

  /** The waiting points of each rig that has any. */
  get held() {
    const busy = this.session.progress.rigs.filter(({ waiting }) => waiting.length > 0);
    return new Map(busy.map(({ name }) => [name, waitingOn(this.session, name)]));
  }

  get lessons() {
    return this.log.rounds
      .map(({ round }) => teachingOf(this.log, this.spec, round))
      .filter(({ lesson }) => lesson);
  }

  keep({ state, open, ...session }) {
    const carried = open.map((round) => ({ ...round, plan: round.plan && this.carry(round.plan) }));
    this.session = { ...session, state: this.carry(state), open: carried };
  }

  /** Runs one of a session's commands, commits it, and gives what it added to the logs. */
  command(command, ...args) {
    const draft = new Draft(this.session, this.log, rethrow);
    perform(command(draft, ...args));
    this.log.append(draft.entries);
    this.keep(draft.after);
    return draft.entries;
  }

  /**
   * The method's points that a rig holds, without the stops on the way; undefined if it holds nothing.
   * Like an operator, it resumes after failed readings, and says where the rig is when asked.
   */
  ask(rig = DEFAULT_RIG, { count, context } = {}) {
    this.command(ask, { rig, count, context });
    if (["failures", "position"].includes(statusOf(this.session).pausedBy)) {
      this.resume(rig).command(ask, { rig, count });
    }
    const isRunning = statusOf(this.session).status === "running";
    return isRunning && this.held.has(rig) ? this.probesOf(rig) : undefined;
  }

  probesOf(rig) {
    const ids = new Set(this.session.open.flatMap(({ probes }) => probes));
    return waitingOn(this.session, rig)
      .filter(({ id }) => ids.has(id))
      .map(({ role, x }) => ({ role, x }));
  }

  /** Measures what a rig holds and tells it, or stops at a reading that trips `pauseUnless`. */
  tell(rig = DEFAULT_RIG) {
    const [probes, points] = [this.probesOf(rig), waitingOn(this.session, rig)];
    const lots = this.spec.pauseUnless?.length ? points.map((point) => [point]) : [points];
    let rounds = [];
    for (const lot of lots) {
      const measurements = lot.map((point) => this.measure(point, rig));
      ({ rounds } = this.command(tell, { measurements, rig }));
      if (statusOf(this.session).status !== "running") break;
    }
    const step = rounds.at(-1)?.step;
    return { probes, step, state: this.state, report: this.report, used: this.used };
  }

  measure({ id, x: asked }, rig) {
    const seen = this.read(asked, this.outcomes.length, rig);
    const { applied, outputs, ...told } = seen instanceof Object ? seen : { value: seen };
    const x = applied ?? asked;
    this.outcomes.push({ x, failed: seen === null });
    this.positions.set(rig, x);
    if (seen === null) this.failures++;
    const declared = Object.entries(outputs ?? {}).filter(([n]) =>
      this.problem.outputs.includes(n),
    );
    return {
      ...told,
      point: id,
      outputs: Object.fromEntries(declared),
      applied: applied && placeView(this.spec, applied).x,
    };
  }

  run(rounds = Infinity, watch = (_round) => {}) {
    for (let round = 0; round < rounds && this.ask(); round++) watch(this.tell());
    return this;
  }

  change(request) {
    this.command(change, Change.parse(request));
    return this;
  }

  /** Rows as an import takes them; `x` may be a vector. */
  import(rows) {
    const named = rows.map(({ x, ...row }) =>
      Array.isArray(x) ? { ...row, vector: x } : { ...row, x },
    );
    this.command(importReadings, named);
    return this;
  }

  retract(point) {
    this.command(retract, point);
    return this;
  }

  amend(point, amendment) {
    this.command(amend, point, amendment);
    return this;
  }

  resume(rig = DEFAULT_RIG) {
    const position = this.positions.get(rig);
    this.command(resume, { rig, at: position && placeView(this.spec, position).x });
    return this;
  }

  /** Puts a state in the place of the method's own, and works the estimate out again. */
  conclude(state) {
    this.session = { ...this.session, state };
    this.command(advance, { review: "rules" });
  }
}

/** Runs a method until its budget is spent. `watch` sees each round's probes, state and report. */
export function campaign(spec, read, watch = (_round) => {}) {
  return new Campaign(spec, read).run(Infinity, watch);
}
