import { expect } from "vitest";
import { breach } from "./checker.js";
import { bowl, START, withChange } from "./problems.js";

const ACTIONS = [
  ...["ask", "topUp", "resend", "retract", "amend", "import", "change", "change", "grow"],
  ...["pause", "moveByHand", "release", "goHome"],
];

/** A lab that does things to a session at random, and keeps its own books of what must hold. */
export class Lab {
  /** By point: every reading that was acknowledged, and the state that it must be in. */
  log = new Map();
  /** Points whose readings used budget. */
  counted = new Set();
  /** By point: the settings that broke `pauseUnless`. */
  trips = new Map();
  tells = [];
  /** `position` is where a rig really is. What it has `inHand` may have been withdrawn since. */
  rigs = ["A", "B", "C"].map((name) => ({ name, position: START, inHand: [] }));

  constructor(
    public spec,
    readonly session,
    readonly random,
  ) {}

  get used() {
    return this.counted.size;
  }

  get limitsMoves() {
    return this.spec.parameters.some(({ maxMove }) => maxMove);
  }

  chance = (p) => this.random.uniform() < p;

  named(vector) {
    const { parameters } = this.spec;
    return Object.fromEntries(
      parameters.map((p, i) => [p.name, p.choices?.[vector[i]] ?? vector[i]]),
    );
  }

  heed(rig, turn) {
    expect(turn.points.length > 0).toBe(turn.status === "running");
    rig.inHand = turn.points;
  }

  async ask(rig) {
    this.heed(rig, await this.session.ask(rig.name));
  }

  async topUp(rig) {
    const count = this.random.pick([2, 4, 6]);
    const reply = await this.session.post("ask", { rig: rig.name, count });
    expect([200, 422]).toContain(reply.status);
    if (reply.ok) this.heed(rig, reply.body);
  }

  /** When a reading fails the rig may or may not have moved, and nobody says which. */
  measure(rig, { id, vector }, isWaiting) {
    if (isWaiting) this.counted.add(id);
    if (this.chance(0.15)) {
      if (this.chance(0.5)) rig.position = vector;
      this.log.set(id, { point: id, vector, value: null, state: "failed" });
      return { point: id, failed: true };
    }
    const slip = this.chance(0.15) ? this.random.pick([0.01, -0.3, 2]) : 0;
    rig.position = vector.with(0, vector[0] + slip);
    const value = bowl(rig.position.slice(0, 3)) + this.random.normal();
    const heat = this.chance(0.03) ? 150 : 20;
    if (heat > 100) this.trips.set(id, rig.position);
    const state = isWaiting ? "ok" : "imported";
    this.log.set(id, { point: id, vector: rig.position, value, state });
    return { point: id, value, outputs: { heat }, applied: { a: rig.position[0] } };
  }

  async tell(rig, held) {
    if (rig.inHand.length === 0) return this.ask(rig);
    const points = this.limitsMoves ? rig.inHand : this.random.shuffled(rig.inHand);
    const measurements = [];
    for (const point of points.slice(0, 1 + this.random.below(4)).sort((a, b) => a.id - b.id)) {
      const isWaiting = held(rig).some(({ id }) => id === point.id);
      measurements.push(this.measure(rig, point, isWaiting));
    }
    const body = { measurements: this.random.shuffled(measurements), rig: rig.name };
    this.tells.push({ rig, body });
    const turn = await this.session.tell(body);
    if (measurements.some(({ point }) => this.trips.has(point))) expect(turn.points).toEqual([]);
    this.heed(rig, turn);
  }

  async resend() {
    if (this.tells.length === 0) return;
    const { rig, body } = this.random.pick(this.tells);
    this.heed(rig, await this.session.tell(body));
  }

  async retract() {
    if (this.log.size === 0) return;
    const reading = this.random.pick([...this.log.values()]);
    await this.session.do(`measurements/${reading.point}/retract`);
    reading.state = "retracted";
    this.trips.delete(reading.point);
  }

  async amend(_rig, _held, before) {
    const standing = [...this.log.values()].filter(({ state }) => state !== "retracted");
    if (standing.length === 0) return;
    const reading = this.random.pick(standing);
    const value = this.chance(0.2) ? null : 50 * this.random.uniform();
    const after = await this.session.do(`measurements/${reading.point}/amend`, { value });
    expect(after.rigs).toEqual(before.rigs);
    const state = this.counted.has(reading.point) ? "ok" : "imported";
    Object.assign(reading, { value, state: value === null ? "failed" : state });
  }

  async change() {
    const { random } = this;
    const [low, high] = random.pick([
      [0, 10],
      [0, 4],
      [3, 10],
      [3, 3],
    ]);
    const rule = random.pick(["a + 2*b <= 20", "b^2 + a <= 60"]);
    const change = random.pick([
      { parameters: [{ name: random.pick(["a", "c"]), min: low, max: high }] },
      { parameters: [{ name: "a", maxMove: random.pick([0.5, 3]) }] },
      { constraints: this.spec.constraints.with(0, rule) },
      { budget: this.used + 1 + random.below(30) },
      { batch: random.pick([2, 6, null]) },
    ]);
    const reply = await this.session.post("changes", change);
    // Not every method takes every batch.
    if ("batch" in change && reply.status === 422) return;
    expect(reply.status, reply.text).toBe(200);
    this.spec = withChange(this.spec, change);
  }

  /** Adds a knob of choices, and after that a choice. */
  async grow() {
    if (this.spec.method.name !== "auto") return;
    const { parameters } = this.spec;
    const choices = [
      ...(parameters[3]?.choices ?? ["THF"]),
      `solvent ${this.tells.length}-${this.random.below(1e6)}`,
    ];
    const solvent = { name: "solvent", choices };
    await this.session.do("changes", { parameters: [{ ...solvent, was: "THF" }] });
    this.spec = { ...this.spec, parameters: [...parameters.slice(0, 3), solvent] };
    if (parameters.length > 3) return;
    for (const rig of this.rigs) {
      rig.position = [...rig.position, 0];
      rig.inHand = rig.inHand.map((point) => ({ ...point, vector: [...point.vector, 0] }));
    }
    for (const reading of this.log.values()) reading.vector = [...reading.vector, 0];
    for (const [point, x] of this.trips) this.trips.set(point, [...x, 0]);
  }

  async import() {
    const vector = this.spec.parameters.map((p) => (p.choices ? 0 : 12 * this.random.uniform()));
    const row = { vector, value: this.random.normal() };
    await this.session.do("measurements", { measurements: [row] });
    const { point } = (await this.session.measurements()).at(-1);
    expect(this.log.has(point)).toBe(false);
    this.log.set(point, { point, ...row, state: "imported" });
  }

  async pause() {
    await this.session.do("pause");
  }

  async moveByHand(rig, _held, { estimate }) {
    Object.assign(rig, { position: estimate.vector, inHand: [] });
    await this.session.do("resume", { rig: rig.name, at: this.named(rig.position) });
  }

  /** Follows a route some of the way, and may be cut off while it sets the last stop. */
  async goHome(rig) {
    const to = this.random.pick(["start", "estimate", "best"]);
    const reply = await this.session.get(`route?to=${to}&rig=${rig.name}`);
    expect([200, 409]).toContain(reply.status);
    if (!reply.ok) return;
    const { stops } = reply.body;
    stops.forEach(({ vector }, i) =>
      expect(breach(this.spec, vector, stops[i - 1]?.vector ?? rig.position)).toBeUndefined(),
    );
    const [{ x, vector }] = stops;
    const unsure = this.chance(0.5);
    if (!unsure || this.chance(0.5)) rig.position = vector;
    rig.inHand = [];
    await this.session.do("position", { rig: rig.name, at: x, unsure });
  }

  async release(rig, held) {
    if (held(rig).length === 0) return;
    await this.session.server.http.delete(`${this.session.path}/rigs/${rig.name}`).expect(200);
  }

  restart = () => this.session.server.restart();

  async step(view) {
    const held = ({ name }) => view.rigs.find((rig) => rig.name === name)?.points ?? [];
    if (view.status === "done") {
      this.spec = { ...this.spec, budget: this.used + 10 };
      return this.session.do("changes", { budget: this.spec.budget });
    }
    const stranded = this.rigs.find(({ name }) => view.reason?.includes(`rig "${name}"`));
    if (stranded && this.chance(0.7)) return this.moveByHand(stranded, held, view);
    if (view.status === "paused" && this.chance(0.5)) return this.session.do("resume");
    const rare = this.chance(0.04) ? "restart" : this.random.pick(ACTIONS);
    return this[this.chance(0.6) ? "tell" : rare](this.random.pick(this.rigs), held, view);
  }

  /** Checks what the session now promises, and gives it. */
  async audit() {
    const view = await this.session.read();
    expect(view.reason ?? "").not.toMatch("method failed");
    expect(view).toMatchObject({ used: this.used, stored: this.log.size });
    expect(breach(this.spec, view.estimate.vector)).toBeUndefined();
    for (const { name, points } of view.rigs) {
      const { position } = this.rigs.find((rig) => rig.name === name);
      points.forEach(({ vector }, i) => {
        expect(breach(this.spec, vector, points[i - 1]?.vector ?? position)).toBeUndefined();
        expect([...this.trips.values()]).not.toContainEqual(vector);
      });
    }
    const waiting = view.rigs.flatMap(({ points }) => points).length;
    expect(this.used + waiting).toBeLessThanOrEqual(this.spec.budget);
    return view;
  }
}
