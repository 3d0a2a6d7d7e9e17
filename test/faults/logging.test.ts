import { expect, test } from "vitest";
import { hasTerminals, onTerminal } from "../cli/terminal.js";
import { until, workspace } from "../cli/workspace.js";

const SERVE = ["serve", "--port", "0", "--log-level", "debug"];
const MOST_REQUESTS = 20_000;

const addressIn = (output) => until(() => /listening on (\S+)\s/.exec(output())?.[1]);

/** Sends requests, each of which is logged, until lines are being dropped. Gives how many were. */
async function flood(url) {
  for (let sent = 0; sent < MOST_REQUESTS; sent += 500) {
    for (let i = 0; i < 500; i++) await (await fetch(`${url}/healthz`)).text();
    const metrics = await (await fetch(`${url}/metrics`)).text();
    const dropped = Number(/^tuneloop_log_lines_dropped_total (\d+)/m.exec(metrics)[1]);
    if (dropped > 0) return dropped;
  }
  return 0;
}

test("an unread pipe holds no request up, and the log later says what it dropped", async () => {
  const { child, output } = workspace().start(SERVE);
  child.stderr.pause();
  const dropped = await flood(await addressIn(() => output.stdout));
  expect(dropped).toBeGreaterThan(0);
  child.stderr.resume();
  await until(() => /"dropped".*\n/.test(output.stderr));
  const lines = output.stderr
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
  expect(lines.find((line) => line.dropped).dropped).toBeGreaterThanOrEqual(dropped);
});

test.runIf(hasTerminals)("Ctrl-S holds up neither requests nor SIGTERM", async () => {
  const { folder, has } = workspace();
  const { screen, type, pid, ended } = onTerminal(folder, SERVE.join(" "));
  const url = await addressIn(screen);
  type("\x13");
  expect(await flood(url)).toBeGreaterThan(0);
  process.kill(pid(), "SIGTERM");
  expect([await ended, has("tuneloop.db-wal")]).toEqual([0, false]);
});
