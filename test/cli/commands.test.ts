import { readdirSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { VERSION } from "../../src/version.js";
import { useServer } from "../support/server.js";
import { until, workspace } from "./workspace.js";

const server = useServer();

describe("list, show and export", () => {
  const name = "red\x1b[31m\x9b2J\nalert";
  let session;
  beforeAll(async () => {
    session = await server.create({ name, parameters: [{ name: "a", min: 0, max: 1 }], budget: 2 });
    await session.run(() => 1.5);
  });

  test("show users' text, and never obey it", async () => {
    for (const args of [["list"], ["show", session.id], ["list", "--json"]]) {
      const { stdout } = await workspace().tuneloop(...args, "--url", server.url);
      expect(stdout).toContain("red\\u001b[31m\\u009b2J");
      expect(stdout.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
    }
  });

  test("read a database that a server is using", async () => {
    const { stdout } = await workspace().tuneloop("show", session.id, "--json", "--db", server.db);
    expect(JSON.parse(stdout)).toEqual(await session.read());
  });

  test("export the server's own CSV", async () => {
    const { stdout } = await workspace().tuneloop("export", session.id, "--url", server.url);
    expect(stdout).toBe((await session.get("measurements.csv")).text);
  });

  test("fail on an unknown session or database, and make no file", async () => {
    const { tuneloop, folder } = workspace();
    const failure = (text) => ({ code: 1, stdout: "", stderr: expect.stringMatching(text) });
    expect(await tuneloop("show", "nope", "--url", server.url)).toEqual(failure("no session"));
    expect(await tuneloop("list")).toEqual(failure("tuneloop.db does not exist"));
    expect(readdirSync(folder)).toEqual([]);
  });
});

test("the demo tunes a plant, serves its page and leaves nothing behind", async () => {
  const { start, folder } = workspace();
  const takenPort = new URL(server.url).port;
  const demo = start(["demo", "--budget=40", "--json", "--port", takenPort], { TMPDIR: folder });
  await until(
    () => demo.output.stderr.includes("Still serving") && demo.output.stdout.endsWith("}\n"),
  );
  const { page, start: first, answer, used } = JSON.parse(demo.output.stdout);
  expect(answer.value).toBeGreaterThan(first.value);
  const served = await (await fetch(page.replace("#", "v1"))).json();
  expect(served).toMatchObject({ status: "done", used, estimate: { vector: answer.vector } });

  demo.child.kill("SIGINT");
  expect(await demo.ended).toMatchObject({ code: 0, stderr: expect.not.stringContaining("\r") });
  expect(readdirSync(folder)).toEqual([]);
});

test("demo --exit prints the start, the answer and the true optimum", async () => {
  const { code, stdout } = await workspace().tuneloop("demo", "buffers", "--budget=4", "--exit");
  expect(stdout).toMatch(/#\/sessions\/\w+\s+start +answer +true optimum/);
  expect(code).toBe(0);
});

test.each([
  ["amplifier", /\d points? truly broke the safe limit/],
  ["ligands", /\nligand +\p{L}/u],
  ["lathe", /roughness[^]*of the true trade-off/],
])("the demo runs %s, and gives the server's verdict", async (plant, line) => {
  const { stdout } = await workspace().tuneloop("demo", plant, "--budget=4", "--exit");
  expect(stdout).toMatch(line);
  expect(stdout).toMatch(/\nVerdict: \w/);
});

test("--version gives the package's", async () => {
  expect(await workspace().tuneloop("--version")).toMatchObject({
    code: 0,
    stdout: `${VERSION}\n`,
  });
});

test.each([
  ["demo rector", /reactor/],
  ["run spec.yaml", /program/],
  ["list --url=http://localhost --db=a.db", /not both/],
])("wrong usage exits with 2: %s", async (line, hint) => {
  const ended = await workspace().tuneloop(...line.split(" "));
  expect(ended).toMatchObject({ code: 2, stderr: expect.stringMatching(hint) });
});
