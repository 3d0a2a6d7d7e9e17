import { describe, expect, test } from "vitest";
import { range } from "../../src/maths/vector.js";
import { useServer } from "../support/server.js";

const server = useServer();
const SPEC = { parameters: [{ name: "x", min: 0, max: 1 }], method: { name: "spsa" } };

async function* eventsOf(session) {
  const reply = await fetch(`${server.url}${session.path}/events`);
  expect(reply.headers.get("content-type")).toBe("text/event-stream");
  let pending = "";
  for await (const text of reply.body.pipeThrough(new TextDecoderStream())) {
    const events = (pending + text).split("\n\n");
    pending = events.pop();
    yield* events.filter((event) => !event.startsWith(":"));
  }
}

test("events give the summary at once, after each write, and say when it is deleted", async () => {
  const [session, other] = [await server.create(SPEC), await server.create(SPEC)];
  await session.ask();
  const events = eventsOf(session);
  const nextSummary = async () => JSON.parse(/^data: (.*)/m.exec((await events.next()).value)[1]);
  expect(await nextSummary()).toMatchObject({ id: session.id, used: 0 });
  await other.ask();
  await session.tell({ point: 1, value: 2 });
  expect(await nextSummary()).toMatchObject({ id: session.id, used: 1 });
  await server.http.delete(session.path);
  expect((await events.next()).value).toContain("event: deleted");
  expect((await events.next()).done).toBe(true);
  expect((await session.get("events")).status).toBe(404);
});

describe("the overview", () => {
  test("of a short run is all of it", async () => {
    const session = await server.create({ ...SPEC, budget: 30 });
    const { estimate } = await session.run(([x]) => (x - 0.3) ** 2);
    const overview = await session.read("overview");
    expect(overview.thinned).toBe(false);
    expect(overview.measurements).toEqual(await session.measurements());
    expect(overview.estimates.at(-1).estimate.x).toEqual(estimate.x);
  });

  test("of a long run is small, yet keeps the odd readings and the newest", async () => {
    const session = await server.create(SPEC);
    const odd = { 1234: 900, 4321: -900, 7777: "NaN" };
    const rows = range(10_001).map((i) => `0.5,${odd[i + 1] ?? i % 10}`);
    await session.do("measurements", ["x,value", ...rows].join("\n"));
    await session.do("measurements/2468/retract");

    const { measurements, thinned } = await session.read("overview");
    expect(thinned).toBe(true);
    expect(measurements.length).toBeLessThan(1600);
    const seqs = measurements.map(({ seq }) => seq);
    const newest = range(50).map((back) => 10_001 - back);
    expect(seqs).toEqual(expect.arrayContaining([1, 1234, 2468, 4321, 7777, ...newest]));
  });
});
