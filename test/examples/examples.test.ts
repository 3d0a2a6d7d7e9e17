import { execFile, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { developmentPython } from "../../scripts/python.mjs";
import { workspace } from "../cli/workspace.js";
import { useServer } from "../support/server.js";

const server = useServer();

async function outputOf(program, ...args) {
  const env = { ...process.env, TUNELOOP_URL: server.url, PYTHONPATH: "clients/python/src" };
  return (await promisify(execFile)(program, args, { env })).stdout;
}

const lastLineOf = (output) => JSON.parse(output.trim().split("\n").at(-1));

/** The examples' reactor gives 66 at its start, and 80 at best. */
function expectTuned({ feed, temperature }) {
  expect(80 - 4 * (feed - 5.2) ** 2 - (temperature - 88) ** 2 / 20).toBeGreaterThan(74);
}

function skipWithout(skip, program) {
  if (!spawnSync(program, ["--version"]).error) return;
  const note = `This example was not run, because ${program} is not installed.`;
  console.warn(note);
  skip(note);
}

test("curl in a shell loop", async ({ skip }) => {
  for (const program of ["curl", "jq"]) skipWithout(skip, program);
  expectTuned(lastLineOf(await outputOf("examples/curl/tune.sh")));
});

test("JavaScript", async () => {
  expectTuned(lastLineOf(await outputOf(process.execPath, "examples/javascript/tune.mjs")));
});

test("MATLAB syntax, under Octave", async ({ skip }) => {
  skipWithout(skip, "octave-cli");
  expectTuned(lastLineOf(await outputOf("octave-cli", "--norc", "examples/matlab/tune.m")));
});

test("tuneloop run", async () => {
  const [spec, program] = ["spec.yaml", "measure.sh"].map((file) => resolve("examples/run", file));
  const { stdout } = await workspace().tuneloop("run", spec, "--json", "--", program);
  expectTuned(JSON.parse(stdout).estimate.x);
});

test("PyVISA, with a simulated instrument on a socket", async () => {
  const python = developmentPython();
  const instrument = spawn(python, ["examples/pyvisa/instrument.py", "0"]);
  onTestFinished(() => void instrument.kill());
  const resource = String(await once(instrument.stdout, "data")).trim();
  const best = lastLineOf(await outputOf(python, "examples/pyvisa/tune.py", resource));
  expect(Math.hypot(best.horizontal - 42, best.vertical - 31)).toBeLessThan(10);
});

function blocksOf(page, language) {
  const fence = new RegExp(`^\`{3}${language}\\n([^]*?)^\`{3}`, "gm");
  return [...readFileSync(page, "utf8").matchAll(fence)].map(([, code]) => code);
}

test("the README's curl commands", async ({ skip }) => {
  skipWithout(skip, "curl");
  const script = blocksOf("README.md", "sh").find((code) => code.includes("curl"));
  const output = await outputOf("sh", "-ec", script.replace("http://127.0.0.1:8470", server.url));
  expect(output).toMatch(/"used":0.*"id":1,.*"used":1.*"id":2,/s);
});

test.each(["problems", "knobs", "safety"])("the specs in %s.md are accepted", async (page) => {
  const commands = blocksOf(`docs/${page}.md`, "sh").join("\n");
  const specs = [...commands.matchAll(/\/v1\/sessions -d '([^']*)'/g)];
  expect(specs).not.toEqual([]);
  for (const [, spec] of specs) await server.create(JSON.parse(spec));
});

test("the README's Python", async () => {
  const output = await outputOf(developmentPython(), "-c", blocksOf("README.md", "python")[0]);
  expect(JSON.parse(output.replaceAll("'", '"')).feed).toBeCloseTo(5.2, 1);
});

test("the manual's JavaScript, one block after another", async () => {
  const program = blocksOf("docs/connecting.md", "js").join("\n");
  const output = await outputOf(process.execPath, "--input-type=module", "--eval", program);
  expect(output).toMatch(/better than the start[^]*Setting { feed: [^}]*}\n$/);
});

test("the tutorial ends with a confirmed gain, as it says", async () => {
  const program = blocksOf("docs/tutorial.md", "python").join("\n");
  const output = await outputOf(developmentPython(), "-c", program);
  expect(output).toContain("The estimate is better than the start");
  expect(Math.abs(/Confirmed gain: (\S+)/.exec(output)[1] - 14)).toBeLessThan(1.5);
});
