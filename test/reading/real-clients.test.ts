import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { pythonWith } from "../../scripts/python.mjs";
import { ONE_KNOB } from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();
const SPEC = JSON.stringify({ ...ONE_KNOB, method: { name: "auto" }, budget: 20, seed: 1 });
const FINISHED = { status: "done", used: 20, estimate: { x: { x: expect.closeTo(0.4, 1) } } };

const run = async (program, ...words) =>
  JSON.parse((await promisify(execFile)(program, words)).stdout);
const curl = (path, ...words) => run("curl", "-sS", "--noproxy", "*", ...words, server.url + path);

test("curl finishes a campaign, telling by turns in JSON and as a form", async () => {
  const path = `/v1/sessions/${(await curl("/v1/sessions", "-d", SPEC)).id}`;
  let turn = await curl(`${path}/ask`, "-X", "POST");
  while (turn.status === "running") {
    const [{ id, x }] = turn.points;
    const value = (1000 * (x.x - 0.4) ** 2).toExponential();
    const body = id % 2 ? `point=${id}&value=${value}` : `{"point": ${id}, "value": ${value}}`;
    turn = await curl(`${path}/tell`, "-d", body);
  }
  expect(turn).toMatchObject(FINISHED);
});

test("curl imports a file with --data-binary, and is told so otherwise", async () => {
  const path = `${(await server.create(ONE_KNOB)).path}/measurements`;
  const file = join(server.folder, "old.csv");
  writeFileSync(file, "x,value\r\n0.5,2\r\n");
  expect((await curl(path, "-d", `@${file}`)).detail).toMatch("--data-binary");
  expect((await curl(path, "-F", `file=@${file}`)).detail).toMatch("--data-binary");
  expect((await curl(path, "--data-binary", `@${file}`)).imported).toBe(1);
});

test("Python's urllib finishes a campaign", async () => {
  const script = join(import.meta.dirname, "campaign.py");
  expect(await run(pythonWith("bare", []), script, server.url, SPEC)).toMatchObject(FINISHED);
});
