import { readdirSync, readFileSync } from "node:fs";
import { uptime } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Claim } from "../../src/cli/run/claim.js";
import { useServer } from "../support/server.js";
import { labsOn, spec } from "./lab.js";
import { hasTerminals, onTerminal } from "./terminal.js";
import { until, workspace } from "./workspace.js";

const server = useServer();
const { lab, sessionIn } = labsOn(server);

/** Its first call lasts until `release` is there. Any other call meanwhile is a clash. */
const SLOW = `
  cat >/dev/null # The input ends once the run has noted this program as its driver.
  test -e driving && touch clash
  if [ ! -e begun ]; then
    trap 'rm driving; exit' TERM; touch driving begun
    until [ -e release ] || [ ! -e begun ]; do sleep 0.05; done; rm driving
  fi
  echo 1`;

describe("one program drives a rig at a time", () => {
  test("Ctrl-\\ ends the program too", async () => {
    const { begin, has } = lab(SLOW);
    const first = begin("--url", server.url);
    await until(() => has("begun"));
    first.child.kill("SIGQUIT");
    expect([(await first.ended).code, has("driving")]).toEqual([131, false]);
  });

  test("a rerun waits for the program of a run that was killed", async () => {
    const { begin, has, write, visits } = lab(SLOW);
    const first = begin("--url", server.url);
    await until(() => has("begun"));
    first.child.kill("SIGKILL");
    const second = begin("--url", server.url);
    await until(() => second.output.stderr.includes("still driving"));
    write("release", "");
    expect([(await second.ended).code, has("clash"), visits()]).toEqual([0, false, "1 1 2 3 4"]);
  });

  test("a second run is refused, by the spec or by the session's id", async () => {
    const { begin, has, write, run, tuneloop, folder } = lab(SLOW);
    const first = begin("--url", server.url);
    await until(() => has("begun"));
    const byId = [sessionIn(first.output).id, "--url", server.url, "--", "./measure.sh"];
    for (const ended of await Promise.all([run("--new"), tuneloop("run", ...byId)])) {
      expect(ended).toMatchObject({ code: 1, stderr: expect.stringMatching("End it first") });
    }
    write("release", "");
    expect([(await first.ended).code, has("clash")]).toEqual([0, false]);
    expect(readdirSync(join(folder, ".tuneloop")).join()).not.toContain(".pid");
  });

  test.each([
    ["before the machine was restarted", () => uptime() + 1000],
    ["before the process that now has its id began", () => 0.01],
  ])("a claim is void if it was made %s", async (_, when) => {
    const file = `rig.${process.ppid}.pid`;
    const { folder, has } = workspace({ [file]: String(when()) });
    await new Claim(folder).take("rig", new AbortController().signal);
    expect(has(file)).toBe(false);
  });
});

describe("where the last run left the rig", () => {
  const SLOPE = 'echo $TUNELOOP_X_a >> at; echo "-$TUNELOOP_X_a"';
  const yaml = spec({ max: 99, budget: 12 })
    .replace("start: 4", "start: 4, maxMove: 2")
    .replace("a: 0.1", "a: 9");

  test.each([
    ["with --new", () => ["--new"]],
    ["once its session is deleted", (session) => server.http.delete(session.path).then(() => [])],
  ])("stops a new session once, %s", async (_, flagsAfter) => {
    const { run, lines } = lab(SLOPE, yaml);
    const flags = await flagsAfter(sessionIn(await run()));
    const left = lines("at").at(-1);
    const stopped = await run(...flags);
    expect(stopped.stderr).toContain(`left the rig at {"a":${left}}`);
    expect(stopped.stderr).toContain('Move it to {"a":4}');
    expect([stopped.code, lines("at").length]).toEqual([1, 12]);
    expect((await run(...flags)).code).toBe(0);
  });

  test("is read from a bookmark of release 0.1", async () => {
    const { run, folder, write } = lab("echo 1", yaml.replace("budget: 12", "budget: 1"));
    await run();
    const file = join(".tuneloop", readdirSync(join(folder, ".tuneloop"))[0]);
    const { session, spec } = JSON.parse(readFileSync(join(folder, file), "utf8"));
    write(file, JSON.stringify({ session, spec, begun: [50] }));
    write("spec.yaml", yaml);
    expect((await run()).stderr).toContain('left the rig at {"a":50}');
  });
});

describe.runIf(hasTerminals)("a program that prompts on the terminal", () => {
  const PROMPTS = "read reading < /dev/tty && echo $reading";
  const words = (flags) => `run spec.yaml --url ${server.url} ${flags} -- ./measure.sh`;

  test("is explained at its first failure", async () => {
    const { ended, screen } = onTerminal(lab(PROMPTS).folder, words(""));
    await ended;
    expect(screen()).toMatch(/Point 1 failed[^\n]*\n[^\n]*add --terminal/);
    expect(screen().match(/add --terminal/g)).toHaveLength(1);
  });

  test("works with --terminal, and a time-out still ends its children", async () => {
    const { folder } = lab(
      `case $TUNELOOP_POINT in
        1) ${PROMPTS};;
        2) (while :; do touch alive; sleep 0.05; done) & wait;;
        3) rm -f alive; sleep 0.2; test -e alive || echo 3;;
      esac`,
      spec({ budget: 3 }),
    );
    const { ended, screen, type } = onTerminal(folder, words("--terminal --timeout 2"));
    type("7.5\n");
    expect(await ended).toBe(0);
    expect(screen()).toMatch(/Point 1 read 7.5[^]*timed out[^]*Point 3 read 3/);
  });
});
