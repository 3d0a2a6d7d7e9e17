import { describe, expect, test } from "vitest";
import { flakyProxy } from "../client/flaky-proxy.js";
import { useServer } from "../support/server.js";
import { labsOn, spec } from "./lab.js";
import { until, workspace } from "./workspace.js";

const server = useServer();
const { lab, sessionIn, valuesIn } = labsOn(server);

describe("the program", () => {
  test("gets the point in variables and on standard input, never through a shell", async () => {
    const name = "$(touch owned); PATH";
    const { lines, has, tuneloop } = workspace({
      "spec.json": JSON.stringify({ parameters: [{ name, min: 1, max: 2 }], budget: 1 }),
      "measure.sh":
        "#!/bin/sh\ncat > seen; printenv TUNELOOP_X___touch_owned___PATH >> seen\n" +
        'echo "$1" >> seen; echo warming up; echo 7',
    });
    const command = ["./measure.sh", "--flag; touch owned"];
    const ended = await tuneloop("run", "spec.json", "--url", server.url, "--", ...command);
    const [stored] = await sessionIn(ended).measurements();
    const [input, variable, argument] = lines("seen");
    expect(stored.value).toBe(7);
    expect(JSON.parse(input)).toMatchObject({ id: 1, x: stored.x });
    expect([Number(variable), argument]).toEqual([stored.x[name], command[1]]);
    expect(has("owned")).toBe(false);
  });

  test("fails a reading by its exit code or a time-out, which ends its children too", async () => {
    const { run } = lab(`
      case $TUNELOOP_POINT in
        1) echo 5; exit 3;;
        2) (trap '' TERM; while :; do touch alive; sleep 0.05; done) & echo 5; wait;;
        3) rm -f alive; sleep 0.2; test -e alive || echo 3;;
        4) sleep 5 2>&- & echo 4;;
      esac`);
    const ended = await run("--timeout", "2");
    expect(await sessionIn(ended).measurements()).toMatchObject([
      { state: "failed", note: "The program exited with code 3." },
      { state: "failed", note: "The program timed out after 2 s." },
      { value: 3 },
      { value: 4 },
    ]);
    expect(ended.code).toBe(0);
  });

  test("that cannot be started is an error, and uses no budget", async () => {
    const { run, write } = lab();
    write("measure.sh", "#!/bin/sh\r\necho 1\r\n");
    const ended = await run();
    expect(ended).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/cannot be started.*LF/),
    });
    expect(await valuesIn(ended)).toEqual([]);
  });

  test("whose reading is refused stops the run, and can be mended", async () => {
    const { run, write } = lab("cat answer", spec({ more: "outputs: [heat]" }));
    write("answer", "4.25");
    expect((await run()).stderr).toMatch(/"heat" is missing.*4\.25/);
    write("answer", '{"value": 1, "outputs": {"heat": NaN}}');
    expect(await valuesIn(await run())).toEqual([1, 1, 1, 1]);
  });

  test("that never gives a reading ends the run with code 3", async () => {
    expect((await lab("echo oops").run()).code).toBe(3);
  });
});

describe("a rerun", () => {
  test("after Ctrl-C measures the interrupted point again, and no other", async () => {
    const { begin, has, visits, tuneloop } = lab(`
      if [ $TUNELOOP_POINT = 3 ] && [ ! -e stuck ]; then
        trap 'echo 99; exit 0' TERM; touch stuck; sleep 100 & wait
      fi
      echo $TUNELOOP_POINT`);
    const first = begin();
    await until(() => has("stuck"));
    first.child.kill("SIGINT");
    expect((await first.ended).code).toBe(130);

    const { id } = JSON.parse((await begin("--json").ended).stdout);
    const { measurements } = JSON.parse((await tuneloop("export", id, "--json")).stdout);
    expect(measurements.map(({ value }) => value)).toEqual([1, 2, 3, 4]);
    expect(visits()).toBe("1 2 3 3 4");
  });

  test("stops once, if an interrupted point may have left the rig out of reach", async () => {
    const slow = (bounds) =>
      `parameters: [{ name: a, ${bounds}, start: 5, maxMove: 1 }]\nbudget: 4\nseed: 1\n` +
      "method: { name: spsa, a: 0.1, c: 0.5 }";
    const { begin, has, lines, visits, write } = lab(
      `if [ ! -e stuck ]; then echo $TUNELOOP_X_a > at; touch stuck; sleep 100; fi; echo 1`,
      slow("min: 0, max: 10"),
    );
    const first = begin();
    await until(() => has("stuck"));
    first.child.kill("SIGINT");
    await first.ended;

    const [min, max] = lines("at")[0] > 5 ? [0, 4.05] : [5.95, 10];
    write("spec.yaml", slow(`min: ${min}, max: ${max}`));
    const stopped = await begin().ended;
    expect([stopped.code, visits()]).toEqual([1, "1"]);
    expect(stopped.stderr).toMatch(/maxMove.*--at/);
    expect((await begin("--at", `a=${max}`).ended).code).toBe(0);
  });

  test("delivers a reading that was in hand when the command was killed", async () => {
    let tells = 0;
    const url = await flakyProxy(server.url, (path) => {
      if (!path.endsWith("tell") || ++tells !== 2) return undefined;
      first.child.kill("SIGKILL");
      return 503;
    });
    const { begin, visits } = lab();
    const first = begin("--url", url);
    await first.ended;
    expect(await valuesIn(await begin("--url", url).ended)).toEqual([1, 2, 3, 4]);
    expect(visits()).toBe("1 2 3 4");
  });

  test("resumes a session that failed readings paused", async () => {
    const { begin, write } = lab("test -e mended && echo 1", spec({ budget: 12 }));
    expect(await begin().ended).toMatchObject({
      code: 3,
      stderr: expect.stringMatching("in a row failed"),
    });
    write("mended", "");
    expect(await begin().ended).toMatchObject({ code: 0, stdout: expect.stringMatching("12/12") });
  });

  test("follows an edited spec, or refuses it until --new", async () => {
    const { run, write } = lab();
    const session = sessionIn(await run());
    write("spec.yaml", spec({ max: 2, budget: 8 }));
    await run();
    const later = (await session.measurements()).slice(4);
    expect(later.map(({ x }) => x.a <= 2)).toEqual([true, true, true, true]);

    write("spec.yaml", spec({ more: "goal: maximize" }));
    expect(await run()).toMatchObject({ code: 1, stderr: expect.stringMatching(/goal.*--new/) });
    expect(sessionIn(await run("--new")).id).not.toBe(session.id);
  });
});

test("a database that a server holds is refused, with the way to use that server", async () => {
  const ended = await lab().begin("--db", server.db).ended;
  expect(ended).toMatchObject({ code: 1, stderr: expect.stringMatching(/in use.*--url/) });
});

test("a rig joins a session by its id", async () => {
  const session = await server.create({ parameters: [{ name: "a", min: 0, max: 1 }], budget: 2 });
  const args = ["run", session.id, "--rig", "B", "--", "echo", "1"];
  await workspace().start(args, { TUNELOOP_URL: server.url }).ended;
  expect(await session.measurements()).toMatchObject([{ rig: "B" }, { rig: "B" }]);
});
