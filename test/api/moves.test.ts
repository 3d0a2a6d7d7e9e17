import { describe, expect, test } from "vitest";
import { breach } from "../support/checker.js";
import {
  bowl,
  expectProblem,
  gap,
  guarded,
  ids,
  METHOD_NAMES,
  OPTIMUM,
  specFor,
  START,
  withChange,
} from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();

const slow = (method, more = {}) => specFor(method, { knob: { maxMove: 1 }, ...more });
const named = ([a, b, c]) => ({ a, b, c });
const FAR = [7, 4, 1];
const AWAY_FROM_START = { parameters: [{ name: "c", max: 3 }] };

/** Runs a few rounds on a rig that stands at `position`, and checks each move. */
async function goesOnFrom(position, session, spec, rig?) {
  const turn = await session.run(guarded(spec, bowl, position), { rounds: 2, rig });
  expect(turn.status).toBe("running");
}

describe.each(METHOD_NAMES)("%s", (method) => {
  test("no move is too long, from the start on, and the search still travels", async () => {
    const spec = slow(method, { budget: method === "auto" ? 40 : 160 });
    const { estimate } = await (await server.create(spec)).run(guarded(spec, bowl));
    expect(gap(estimate.vector, OPTIMUM)).toBeLessThan(1.5);
  });

  test("it travels too on a rig that rounds its settings, and tells one at a time", async () => {
    const budget = method === "auto" ? 40 : 160;
    const spec = specFor(method, { knob: { maxMove: 0.95 }, budget });
    const session = await server.create(spec);
    const read = guarded(spec, (x) => {
      const set = x.map((value) => Math.round(value * 12) / 12);
      return { value: bowl(set), applied: named(set) };
    });
    let turn = await session.ask();
    while (turn.status === "running") {
      const [point] = turn.points;
      turn = await session.tell({ point: point.id, ...read(point.vector, point) });
    }
    expect(turn.status).toBe("done");
    expect(gap(turn.estimate.vector, OPTIMUM)).toBeLessThan(2);
  });

  test("waiting points that `applied` puts out of reach are replaced", async () => {
    const session = await server.create(slow(method));
    const old = ids(await session.ask());
    const turn = await session.tell({ point: 1, value: bowl(FAR), applied: named(FAR) });
    expect(ids(turn).filter((id) => old.includes(id))).toEqual([]);
    await goesOnFrom(FAR, session, slow(method));
  });

  test("a change that strands the rig pauses, until the rig is moved", async () => {
    const session = await server.create(slow(method));
    await session.ask();
    const { status, reason } = await session.do("changes", AWAY_FROM_START);
    expect([status, reason]).toEqual(["paused", expect.stringMatching(/nearest.*c = 3/)]);
    expect((await session.do("resume")).status).toBe("paused");
    expect((await session.do("resume", { at: named(FAR) })).status).toBe("running");
    await goesOnFrom(FAR, session, withChange(slow(method), AWAY_FROM_START));
  });

  test.each(["change", "retraction", "release"])(
    "after a %s, the next point suits a rig that went to the withdrawn one, and one that did not",
    async (cause) => {
      for (const rounds of [1, 2, 3, 5]) {
        const session = await server.create(slow(method));
        const [{ vector: next }] = (await session.run(bowl, { rounds })).points;
        const { vector: last } = (await session.measurements()).at(-1);
        const i = next.findIndex((value, k) => value !== last[k]);
        const change = {
          parameters: [{ name: "abc"[i] ?? "a", [next[i] > last[i] ? "max" : "min"]: last.at(i) }],
        };
        const isChanged = cause === "change" && i >= 0;
        if (isChanged) await session.do("changes", change);
        else if (cause === "retraction") await session.do("measurements/1/retract");
        else await server.http.delete(`${session.path}/rigs/default`).expect(200);
        const [{ vector }] = (await session.ask()).points;
        const rules = isChanged ? withChange(slow(method), change) : slow(method);
        expect([breach(rules, vector, last), breach(rules, vector, next)]).toEqual([
          undefined,
          undefined,
        ]);
      }
    },
  );

  test("each rig moves from its own last position", async () => {
    const spec = slow(method);
    const session = await server.create(spec);
    await session.do("resume", { rig: "B", at: named(FAR) });
    const rigs = { A: guarded(spec, bowl), B: guarded(spec, bowl, FAR) };
    for (const rig of "ABAABBAB") await session.run(rigs[rig], { rounds: 1, rig });
    expect((await session.read()).rigs.map(({ name }) => name)).toEqual(["B", "A"]);
  });
});

const spec = slow("spsa");

test("a tell that skips a point is 409, though a list may be in any order", async () => {
  const session = await server.create(spec);
  await session.ask();
  expectProblem(await session.post("tell", { point: 2, value: 1 }), 409, "Tell point 1");
  const measurements = [2, 1].map((point) => ({ point, value: point }));
  expect((await session.tell({ measurements })).used).toBe(2);
});

test("a resent tell does not move the rig back", async () => {
  const session = await server.create(spec);
  const [first] = (await session.ask()).points;
  const turn = await session.run(bowl, { rounds: 12 });
  expect(await session.tell({ point: first.id, value: bowl(first.vector) })).toEqual(turn);
});

test("a late reading of a withdrawn point shows where the rig has gone", async () => {
  const session = await server.create(spec);
  const [late] = (await session.run(bowl, { rounds: 3 })).points;
  await session.do("measurements/1/retract");
  await session.ask();
  await session.tell({ point: late.id, value: 1, applied: named(FAR) });
  await goesOnFrom(FAR, session, spec);
});

test("but not once the rig has told a later one, or has been moved by hand", async () => {
  const session = await server.create(spec);
  const [first, second] = (await session.ask()).points;
  await session.do("resume", { at: named(FAR) });
  await session.tell({ point: first.id, value: 1 });
  await goesOnFrom(FAR, session, spec);
  const { rigs } = await session.read();
  await session.tell({ point: second.id, value: 1 });
  expect((await session.read()).rigs).toEqual(rigs);
});

test("a rig that applies a setting far outside the rules pauses, and its reading is kept", async () => {
  const session = await server.create(spec);
  await session.ask();
  const turn = await session.tell({ point: 1, value: 5, applied: { a: 15 } });
  expect(turn).toMatchObject({ status: "paused", used: 1, points: [] });
  expect(turn.reason).toMatch("a = 10");
});

test("a rig just outside the rules steps back in by itself", async () => {
  const session = await server.create(spec);
  await session.do("resume", { at: { c: 10.5 } });
  await goesOnFrom([2, 2, 10.5], session, spec);
});

test("a maxMove that comes or tightens in mid-run counts from the last reading", async () => {
  const free = specFor("spsa");
  const session = await server.create(free);
  await session.run(bowl, { rounds: 10 });
  for (const maxMove of [0.5, 0.01]) {
    const change = { parameters: ["a", "b", "c"].map((name) => ({ name, maxMove })) };
    await session.do("changes", change);
    const { vector } = (await session.measurements()).at(-1);
    await goesOnFrom(vector, session, withChange(free, change));
  }
});

test("on a grid, moves count in whole steps", async () => {
  const parameters = [{ name: "x", min: 0, max: 3, start: 0, step: 0.1, maxMove: 0.1 }];
  const session = await server.create({ parameters, method: { name: "spsa" }, budget: 150 });
  const { estimate } = await session.run(guarded({ parameters }, ([x]) => (x - 2) ** 2));
  expect(estimate.x.x).toBeCloseTo(2, 0);
});

describe("with several rigs,", () => {
  async function twoRigs() {
    const session = await server.create(spec);
    await session.do("resume", { rig: "far", at: named(FAR) });
    await Promise.all(["far", "home"].map((rig) => session.ask(rig)));
    return session;
  }
  const changed = withChange(spec, AWAY_FROM_START);

  test("`at` is refused if it could be for either", async () => {
    const session = await twoRigs();
    expectProblem(await session.post("resume", { at: named(FAR) }), 422, "rig");
  });

  test("`at` is for the rig that the pause names, even one that is new", async () => {
    const session = await server.create(spec);
    await session.do("resume", { rig: "far", at: named(FAR) });
    await session.do("changes", AWAY_FROM_START);
    expect((await session.ask("new")).reason).toMatch('"new"');
    await session.do("resume", { at: { c: 3 } });
    await goesOnFrom([2, 2, 3], session, changed, "new");
    await goesOnFrom(FAR, session, changed, "far");
  });

  test("a plain resume does not mind that the start is out of reach", async () => {
    const session = await twoRigs();
    await session.do("resume", { rig: "home", at: named(FAR) });
    await session.do("changes", AWAY_FROM_START);
    await session.do("pause");
    expect((await session.do("resume")).status).toBe("running");
  });

  test("a released rig strands nobody, and comes back where it left off", async () => {
    const session = await twoRigs();
    await server.http.delete(`${session.path}/rigs/home`).expect(200);
    expect((await session.do("changes", AWAY_FROM_START)).status).toBe("running");
    await server.http.delete(`${session.path}/rigs/far`).expect(200);
    const [point] = (await session.ask("far")).points;
    expect(breach(changed, point.vector, FAR)).toBeUndefined();
    expect(breach(changed, point.vector, START)).toBeDefined();
  });
});
