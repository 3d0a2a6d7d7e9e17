import { expect, test } from "vitest";
import { TestSession, useServer } from "../support/server.js";
import { workspace } from "./workspace.js";

const server = useServer();

const SPEC = `
objectives: [{ name: yield, goal: maximize, unit: "%" }]
outputs: [purity]
parameters:
  - { name: solvent, choices: [DMF, THF] }
  - { name: heat, values: [20.5, 40.5, 60.5] }
batch: 4
budget: 4
seed: 1`;

test("a plate goes out and comes back, with an import before it and a slip mended after", async () => {
  const { tuneloop, write } = workspace({
    "spec.yaml": SPEC,
    "old.csv": "solvent,heat,conv,purity\nTHF,20.5,12,0.9\n",
  });
  const command = (...words) => tuneloop(...words, "--url", server.url);
  const id = (await command("create", "spec.yaml")).stdout.trim();
  expect((await command("import", id, "old.csv", "--value", "conv")).code).toBe(0);

  const { stdout } = await command("ask", id, "--decimal", "comma");
  const [titles, ...rows] = stdout
    .trimEnd()
    .split("\r\n")
    .map((line) => line.split(";"));
  const column = titles.findIndex((title) => title.startsWith("yield"));
  const filled = rows.map((cells, k) => cells.with(column, `${k + 1}0,5`));
  write("plate.csv", [titles, ...filled].map((cells) => cells.join(";")).join("\r\n"));
  expect((await command("tell", id, "plate.csv")).stdout).toMatch(/4 new readings[^]*is done/);

  const session = new TestSession(server, id);
  const { point } = (await session.measurements())[1];
  const mend = ["--value", "1.05", "--output", "purity=0.8", "--stderr", "0,25"];
  const amended = await command("amend", id, String(point), ...mend);
  expect(amended.stdout).toContain((await session.read()).verdict.message);
  const log = await session.measurements();
  expect(log.map(({ value }) => value)).toEqual([12, 1.05, 20.5, 30.5, 40.5]);
  expect(log[1]).toMatchObject({ stderr: 0.25, outputs: { purity: 0.8 } });
  const late = await command("ask", id);
  expect(late).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining("is done") });
});

test("a command on a session makes no database where there was none", async () => {
  const { tuneloop, has } = workspace();
  expect((await tuneloop("ask", "0123456789abcdef")).stderr).toContain("does not exist");
  expect(has("tuneloop.db")).toBe(false);
});
