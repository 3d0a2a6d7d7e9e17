import { describe, expect, test, vi } from "vitest";
import { collect } from "../../src/cli/source.js";
import { Client, optimize } from "../../src/client/index.js";
import { useServer } from "../support/server.js";
import { flakyProxy } from "./flaky-proxy.js";

const server = useServer();
const connect = (options = {}) => new Client({ url: server.url, onNotice() {}, ...options });
const log = (session) => collect<Record<string, never>>(session.measurements());

const heat = { name: "heat", min: 0, max: 10, start: 8, unit: "°C" };
const SPEC = { parameters: [heat], seed: 1, method: { name: "spsa", a: 0.1, c: 0.5 } };

test("optimize gives choices by name, with the server's verdict and best reading", async () => {
  const yields = { DMF: 20, THF: 70, water: 5 };
  const result = await optimize(
    ({ solvent }) => yields[solvent],
    { solvent: { choices: Object.keys(yields), start: "DMF" } },
    { url: server.url, goal: "maximize", noise: 0.1, budget: 6, seed: 1, onNotice() {} },
  );
  const { verdict } = await connect().session(result.session).read();
  expect(result).toMatchObject({ x: { solvent: "THF" }, verdict, best: { value: 70 } });
});

test("the context is observed before each point, and stored with its reading", async () => {
  const room = { name: "room", min: 15, max: 30, context: true };
  const session = await connect().create({ parameters: [heat, room], budget: 3, seed: 1 });
  const [rooms, given] = [[18, 21.5, 24], []];
  const context = () => ({ room: rooms[given.length] });
  await session.run((x) => given.push(x.room), { context });
  expect(given).toEqual(rooms);
  expect((await log(session)).map(({ x }) => x.room)).toEqual(rooms);
});

describe("a batch", () => {
  test("is asked for by count, and outlasts a server that is away", async () => {
    let isDown = true;
    const url = await flakyProxy(server.url, (path) => isDown && path.endsWith("tell") && 503);
    const session = await connect({ url, retrySeconds: 0 }).create(SPEC);
    const { points } = await session.ask({ count: 4 });
    const readings = points.map(({ id }) => ({ point: id, value: id, stderr: 0.5 }));
    await expect(session.tellMany(readings)).rejects.toMatchObject({ readings });
    isDown = false;
    expect((await session.ask()).used).toBe(4);
    expect(await log(session)).toMatchObject(readings);
  });

  test("goes out as a rig's worksheet, and comes back in part", async () => {
    const session = await connect().create({ ...SPEC, batch: 4 }, { rig: "bench & co" });
    const { points } = await session.ask();
    const [header, ...rows] = (await session.worksheet()).trimEnd().split("\r\n");
    const cells = rows[1].split(",").with(header.split(",").indexOf("value"), "2.5");
    const turn = await session.tellWorksheet([header, cells.join(), rows[2]].join("\n"));
    expect(turn.points).toEqual(points.toSpliced(1, 1));
    expect(await log(session)).toMatchObject([{ point: points[1].id, value: 2.5 }]);
  });
});

test.each([
  ["rows", [{ x: { heat: 3 }, value: 1 }]],
  ["CSV", "heat,value\n3,1\n"],
  ["a file's bytes", Buffer.from("\ufeffheat;value\r\n3;1,0\r\n", "utf16le")],
])("an import of %s is stored once, though its reply is lost", async (_, readings) => {
  const fault = vi.fn().mockReturnValueOnce("lose reply");
  const { id } = await connect().create(SPEC);
  const session = connect({ url: await flakyProxy(server.url, fault) }).session(id);
  expect((await session.importReadings(readings)).imported).toBe(1);
  expect(await log(session)).toMatchObject([{ x: { heat: 3 }, value: 1 }]);
});

test("a slip is amended, and a late output filled in", async () => {
  const session = await connect().create({ ...SPEC, outputs: ["purity"] });
  await session.tell((await session.ask()).points[0], { value: 141, outputs: { purity: null } });
  await session.amend(1, { value: "14.1", outputs: { purity: 0.9 } });
  expect(await log(session)).toMatchObject([{ value: 14.1, outputs: { purity: 0.9 } }]);
});

test("two objectives give a front, predictions and an analysis", async () => {
  const objectives = [
    { name: "gain", goal: "maximize" },
    { name: "cost", goal: "minimize" },
  ];
  const session = await connect().create({ parameters: [heat], objectives, budget: 10, seed: 1 });
  const result = await session.run((x) => ({ outputs: { gain: x.heat, cost: x.heat ** 2 } }));
  expect(result.outputs.cost.value).toBeCloseTo(result.x.heat ** 2, -1);
  expect((await session.front()).length).toBeGreaterThan(3);
  expect((await session.predict([{ heat: 5 }]))[0].value).toBeCloseTo(5, 0);
  expect((await session.analysis()).slices).toMatchObject([{ parameter: "heat" }]);
});
