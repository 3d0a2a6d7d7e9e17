import { expect, test } from "vitest";
import { useServer } from "../support/server.js";
import { importInto, rowsOf, upload } from "./support.js";

const server = useServer();

const SPEC = {
  parameters: [
    { name: "solvent", choices: ["1", "0", "-x", "a;b"] },
    { name: "R", values: [1.125, 4.7] },
    { name: "room", context: true, min: 15, max: 30 },
  ],
  objectives: [
    { name: "yield", goal: "maximize", unit: "%" },
    { name: "note", goal: "minimize" },
  ],
  outputs: ["stderr"],
  method: { name: "auto" },
  batch: 4,
};

async function measured() {
  const session = await server.create(SPEC);
  const { points } = await session.do("ask", { context: { room: 21.5 } });
  const measurements = points.map(({ id }) => ({
    point: id,
    outputs: { yield: id === 4 ? null : 1.001 * id, note: -id, stderr: 7 },
    stderr: id === 1 ? 0.25 : undefined,
  }));
  await session.tell({ measurements });
  await session.do("measurements/2/amend", { value: 14.1 });
  return { session, stored: await session.measurements() };
}

test("the export has choices, context, objectives, error bars and amendments", async () => {
  const { session, stored } = await measured();
  const [first, second] = rowsOf((await session.get("measurements.csv")).text);
  expect(first).toMatchObject({
    solvent: stored[0].x.solvent.replace("-", "'-"),
    ...{ room: "21.5", yield: "1.001", "outputs.note": "-1", stderr: "7" },
    ...{ "reading.stderr": "0.25", amended: "" },
  });
  expect(second).toMatchObject({ yield: "14.1", amended: stored[1].amendments[0].at });
});

test.each(["measurements.csv", "measurements.csv?decimal=comma", "measurements"])(
  "%s imports again with all of them",
  async (route) => {
    const { session, stored } = await measured();
    const copy = await importInto(server, SPEC, (await session.get(route)).text);
    const gist = ({ x, value, outputs, stderr }) => ({ x, value, outputs, stderr });
    expect(copy.stored.map(gist)).toEqual(stored.map(gist));
  },
);

test("a session that uses none of them has the columns of the first release", async () => {
  const spec = { parameters: [{ name: "a" }], outputs: ["b"] };
  const { session } = await importInto(server, spec, "a,value\n1,2\n");
  const [header] = (await session.get("measurements.csv")).text.split("\r\n");
  expect(header).toBe("\ufeffpoint,iteration,role,rig,state,at,a,value,b,note");
});

test("a file too large for the main thread is read alike, and refused alike", async () => {
  const values = Array.from({ length: 1500 }, (_, i) => i / 8);
  const file = `a,value,note,who\n${values.map((v) => `1,${v},${"n".repeat(99)},A\n`).join("")}`;
  const { session, reply, stored } = await importInto(
    server,
    { parameters: [{ name: "a" }] },
    file,
  );
  expect([reply.body.skipped, stored.map(({ value }) => value)]).toEqual([["who"], values]);
  const refused = await upload(session, "measurements", `${file}1,oops,,\n`);
  expect([refused.status, refused.body.detail]).toEqual([422, expect.stringMatching("Row 1502")]);
});

test("a reading may be told with its unit", async () => {
  const session = await server.create(SPEC);
  await session.ask();
  const outputs = { note: 1, stderr: 1 };
  expect((await session.post("tell", { point: 1, value: "45 g", outputs })).status).toBe(422);
  await session.tell({ point: 1, value: "45%", outputs });
  expect(await session.measurements()).toMatchObject([{ value: 45 }]);
});
