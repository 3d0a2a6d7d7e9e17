import { expect, test } from "vitest";
import { Random } from "../../src/maths/random.js";
import { breach } from "../support/checker.js";
import { bowl, METHOD_NAMES, specFor, START, withChange } from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();
const STEPS = 100;
const named = ([a, b, c]) => ({ a, b, c });

/** A lab that does things to a session at random, and keeps its own books of what must hold. */
class Lab {
  /** By point: every reading that was acknowledged, and the state that it must be in. */
  log = new Map();
  tells = [];
  used = 0;
  /** `inHand` is what a rig was last given, which may have been withdrawn since. */
  rigs = ["A", "B", "C"].map((name) => ({ name, position: START, inHand: [] }));

  constructor(
    public spec,
    readonly session,
    readonly random,
  ) {}

  chance = (p) => this.random.uniform() < p;

  heed(rig, turn) {
    expect(turn.points.length > 0).toBe(turn.status === "running");
    rig.inHand = turn.points;
  }

  async ask(rig) {
    this.heed(rig, await this.session.ask(rig.name));
  }

  async tell(rig, held) {
    if (rig.inHand.length === 0) return this.ask(rig);
    const measurements = rig.inHand.slice(0, 1 + this.random.below(4)).map(({ id, vector }) => {
      const slip = this.chance(0.15) ? this.random.pick([0.01, -0.3, 2]) : 0;
      rig.position = vector.with(0, vector[0] + slip);
      const value = this.chance(0.1) ? null : bowl(rig.position) + this.random.normal();
      const isWaiting = held(rig).some((point) => point.id === id);
      if (isWaiting) this.used++;
      const state = value === null ? "failed" : isWaiting ? "ok" : "imported";
      this.log.set(id, { point: id, vector: rig.position, value, state });
      return { point: id, value, applied: { a: rig.position[0] } };
    });
    const body = { measurements: this.random.shuffled(measurements), rig: rig.name };
    this.tells.push({ rig, body });
    this.heed(rig, await this.session.tell(body));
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
  }

  async change() {
    const { random } = this;
    const [low, high] = random.pick([
      [0, 10],
      [0, 4],
      [3, 10],
      [3, 3],
    ]);
    const change = random.pick([
      { parameters: [{ name: random.pick(["a", "c"]), min: low, max: high }] },
      { parameters: [{ name: "a", maxMove: random.pick([0.5, 3]) }] },
      {
        constraints: this.spec.constraints.with(0, random.pick(["a + 2*b <= 20", "b^2 + a <= 60"])),
      },
      { budget: this.used + 1 + random.below(30) },
    ]);
    await this.session.do("changes", change);
    this.spec = withChange(this.spec, change);
  }

  async import() {
    const row = {
      vector: START.map(() => 12 * this.random.uniform()),
      value: this.random.normal(),
    };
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
    await this.session.do("resume", { rig: rig.name, at: named(rig.position) });
  }

  async release(rig, held) {
    if (held(rig).length === 0) return;
    await server.http.delete(`${this.session.path}/rigs/${rig.name}`).expect(200);
  }

  restart = () => server.restart();

  async step(view) {
    const held = ({ name }) => view.rigs.find((rig) => rig.name === name)?.points ?? [];
    if (view.status === "done") {
      this.spec = { ...this.spec, budget: this.used + 10 };
      return this.session.do("changes", { budget: this.spec.budget });
    }
    const stranded = this.rigs.find(({ name }) => view.reason?.includes(`"${name}" stands`));
    if (stranded && this.chance(0.7)) return this.moveByHand(stranded, held, view);
    if (view.status === "paused" && this.chance(0.5)) return this.session.do("resume");
    const actions = "ask resend retract change change import pause moveByHand release".split(" ");
    const rare = this.chance(0.04) ? "restart" : this.random.pick(actions);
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
      points.forEach(({ vector }, i) =>
        expect(breach(this.spec, vector, points[i - 1]?.vector ?? position)).toBeUndefined(),
      );
    }
    const waiting = view.rigs.flatMap(({ points }) => points).length;
    expect(this.used + waiting).toBeLessThanOrEqual(this.spec.budget);
    return view;
  }
}

/** Set MODEL_SEEDS for a longer search. */
const SEEDS = Number(process.env.MODEL_SEEDS ?? 1);
const runs = METHOD_NAMES.flatMap((method) =>
  Array.from({ length: method === "spsa" ? 4 * SEEDS : SEEDS }, (_, seed) => [method, seed]),
);

test.each(runs)("%s, seed %i: no rule is broken, and no reading lost", async (method, seed) => {
  const spec = specFor(method, { budget: 40, seed, knob: seed % 2 ? {} : { maxMove: 1.5 } });
  const lab = new Lab(
    spec,
    await server.create(spec),
    new Random(seed, METHOD_NAMES.indexOf(method)),
  );
  for (let step = 0; step < STEPS; step++) await lab.step(await lab.audit());
  await lab.audit();
  await server.restart();
  const byPoint = (rows) => rows.toSorted((a, b) => a.point - b.point);
  expect(byPoint(await lab.session.measurements())).toMatchObject(byPoint([...lab.log.values()]));
  expect(lab.used).toBeGreaterThan(10);
});
