import { describe, expect, test } from "vitest";
import { useServer } from "../support/server.js";
import { labsOn } from "./lab.js";
import { until } from "./workspace.js";

const server = useServer();
const { lab, sessionIn } = labsOn(server);

describe("--move", () => {
  const MOVE = ["--move", "echo $TUNELOOP_X_a >> at"];
  const SLOPE = "echo $TUNELOOP_X_a | tee -a at";
  const slow = (more) => `
goal: maximize
parameters: [{ name: a, min: 0, max: 99, start: 4, maxMove: 2 }]
method: { name: spsa, a: 9, c: 0.5 }
${more}`;

  async function expectRigAt(end, { lines }, ended) {
    const trail = [4, ...lines("at").map(Number)];
    const { rigs } = await sessionIn(ended).read();
    expect([trail.at(-1), rigs[0].position.a]).toEqual([end, end]);
    expect(trail.filter((a, i) => Math.abs(a - trail[i - 1]) > 2)).toEqual([]);
  }

  test("leaves the rig at the estimate, from which --new and --at go on", async () => {
    const space = lab(SLOPE, slow("budget: 12"));
    const ended = await space.run(...MOVE, "--json");
    const { a } = JSON.parse(ended.stdout).estimate.x;
    await expectRigAt(a, space, ended);
    const again = await space.run(...MOVE, "--json", "--new", "--at", `a=${a}`);
    await expectRigAt(JSON.parse(again.stdout).estimate.x.a, space, again);
  });

  test("with --retreat, takes it back after a trip, and the session stays paused", async () => {
    const space = lab(SLOPE, slow("pauseUnless: [value <= 11]"));
    const ended = await space.run(...MOVE, "--retreat");
    expect(ended).toMatchObject({ code: 3, stderr: expect.stringContaining("value <= 11") });
    await expectRigAt(4, space, ended);
    expect((await sessionIn(ended).read()).status).toBe("paused");
  });

  test("with --retreat, takes it back from a point that Ctrl-C cut short", async () => {
    const space = lab(
      `${SLOPE}; [ $TUNELOOP_POINT -lt 11 ] || { touch stuck; sleep 99; }`,
      slow(""),
    );
    const { child, ended } = space.begin("--url", server.url, ...MOVE, "--retreat");
    await until(() => space.has("stuck"));
    child.kill("SIGINT");
    expect((await ended).code).toBe(130);
    await expectRigAt(4, space, await ended);
  });

  test("that fails is an error, and the rerun finishes the move", async () => {
    const space = lab(SLOPE, slow("budget: 4"));
    const failed = await space.run("--move", "exit 7");
    expect(failed).toMatchObject({ code: 1, stderr: expect.stringMatching(/--move.*code 7/) });
    const ended = await space.run(...MOVE, "--json");
    await expectRigAt(JSON.parse(ended.stdout).estimate.x.a, space, ended);
  });
});

test("choices, context, batches and objectives pass through run, show and list", async () => {
  const yaml = (budget, solvents, more = "") => `
objectives: [{ name: yield, goal: maximize }, { name: cost, goal: minimize }]
parameters:
  - { name: solvent, choices: [${solvents}] }
  - { name: heat, min: 0, max: 9 }
  - { name: room, min: 15, max: 30, context: true }
${more}
batch: 4
seed: 1
budget: ${budget}`;
  const { run, write, tuneloop, lines } = lab(
    `echo "$TUNELOOP_X_solvent $TUNELOOP_X_room" >> seen
    echo "{\\"outputs\\": {\\"yield\\": $TUNELOOP_X_heat, \\"cost\\": $TUNELOOP_X_heat}, \\"stderr\\": 0.1}"`,
    yaml(4, "DMF, THF"),
  );
  const flags = ["--context", `echo '{"room": 21.5}'`];
  await run(...flags);
  write("spec.yaml", yaml(12, "DMF, THF, water", "  - { name: time, min: 1, max: 5, was: 2 }"));
  const ended = await run(...flags);
  const session = sessionIn(ended);
  const { verdict, estimate, best } = await session.read();
  expect(new Set(lines("seen"))).toEqual(new Set(["DMF 21.5", "THF 21.5", "water 21.5"]));
  expect((await session.measurements())[0]).toMatchObject({ x: { time: 2 }, stderr: 0.1 });
  expect(ended.stdout).toContain(`${verdict.code}. ${verdict.message}`);
  expect(ended.stdout).toMatch(new RegExp(`solvent +${estimate.x.solvent} +${best.x.solvent}`));

  const ask = async (...words) => (await tuneloop(...words, "--url", server.url)).stdout;
  const show = (...words) => ask("show", session.id, ...words);
  expect(await show("--front")).toMatch(/^yield +cost +solvent.*\n.*±.*(DMF|THF|water)/);
  expect(await show("--analysis")).toMatch(/solvent +DMF[^]*of 12 readings/);
  expect(await show("--route", "best")).toMatch(new RegExp(`1 +${best.x.solvent} +${best.x.heat}`));
  const predicted = await show("--predict", "heat=4", "--predict", "solvent=THF", "--json");
  expect(JSON.parse(predicted).predictions[0].value).toBeCloseTo(4, 0);
  expect(await ask("list")).toMatch(new RegExp(`${session.id}.* ${verdict.code} `));
});
