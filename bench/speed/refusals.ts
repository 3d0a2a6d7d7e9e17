import { minBy } from "../../src/maths/vector.js";
import { OVERSIZED, TARGET } from "../../test/limits/oversized.js";
import { call } from "../../test/support/load.js";
import { serve } from "../../test/support/process.js";
import type { Bench, Finding } from "./bench.js";

export async function slowestRefusal(bench: Bench): Promise<Finding[]> {
  const command = [process.execPath, "--max-old-space-size=256"];
  const sessions = `${(await bench.keep(serve(bench.file("limits.db"), { command }))).url}/v1/sessions`;
  const session = `${sessions}/${(await call(sessions, TARGET)).id}`;
  await call(`${session}/ask`, {});
  const findings: Finding[] = [];
  for (const [name, [route, bodyOf, status]] of Object.entries(OVERSIZED)) {
    const body = Buffer.from(bodyOf());
    const began = performance.now();
    const reply = await fetch(route ? `${session}/${route}` : sessions, { method: "POST", body });
    const text = await reply.text();
    if (reply.status !== status) throw new Error(`${name} gave ${text}`);
    const what = `The slowest refusal at a limit (${name})`;
    findings.push({
      what,
      unit: "ms",
      measured: performance.now() - began,
    });
  }
  return [minBy(findings, ({ measured }) => -measured)];
}
