// Kills a server under load at random moments, and looks for lost readings:
// npm run bench:kills [-- KILLS]. SIGTERM ends it early, with its report.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Random } from "../../src/maths/random.js";
import { Database } from "../../src/store/driver.js";
import { serve } from "../../test/support/process.js";
import { Lab, type Tally } from "./lab.js";
import { SPECS } from "./specs.js";
import { syncsBeforeReplying } from "./syncs.js";

const LABS_AT_ONCE = 3;
/** Starting a worker and fitting a model costs more than all the rest of a kill. */
const AUTO_EVERY = 3;
/** A kill follows a few replies by up to this long, so that a slow machine gets as much done. */
const MOST = { replies: 4, milliseconds: 40 };

async function survivesKills(db: string, kills: number): Promise<boolean> {
  const random = new Random(1);
  const tally: Tally = { acknowledged: {}, cutShort: {}, readings: 0 };
  const labs = SPECS.map((spec, k) => new Lab(spec, new Random(2, k), tally));
  const [autos, cheap] = [true, false].map((is) =>
    labs.filter((_, k) => ((SPECS[k].method?.name ?? "auto") === "auto") === is),
  );
  const faults = new Set<string>();
  let isEnding = false;
  process.once("SIGTERM", () => (isEnding = true));
  let server = await serve(db);
  try {
    for (let kill = 1; kill <= kills; kill++) {
      const busy = random.shuffled(cheap).slice(0, LABS_AT_ONCE);
      if (kill % AUTO_EVERY === 0) busy[0] = random.pick(autos);
      const underWay = busy[0].afterReplies(Math.ceil(MOST.replies * random.uniform()));
      const working = Promise.all(busy.map((lab) => lab.work(server.url)));
      await Promise.race([working, underWay]);
      await Promise.race([working, sleep(MOST.milliseconds * random.uniform())]);
      await Promise.all([server.end("SIGKILL"), working]);
      server = await serve(db);
      if (isEnding) kills = kill;
      for (const lab of kill < kills ? busy : labs) {
        for (const fault of await lab.audit(server.url, kill === kills)) faults.add(fault);
      }
      if (kill % 10 === 0) console.error(`${kill} kills, ${faults.size} faults so far`);
    }
  } finally {
    await server.end();
  }
  const file = new Database(db, { readonly: true });
  const integrity = file.pragma("integrity_check");
  file.close();
  console.table({ acknowledged: tally.acknowledged, "cut short": tally.cutShort });
  for (const fault of faults) console.log(fault);
  console.log(`${kills} kills, ${tally.readings} readings acknowledged`);
  console.log(`${faults.size} lost, altered or doubled; integrity: ${integrity}`);
  return faults.size === 0 && integrity === "ok";
}

const folder = mkdtempSync(join(tmpdir(), "tuneloop-kills-"));
try {
  const survives = await survivesKills(join(folder, "killed.db"), Number(process.argv[2] ?? 1000));
  const syncs = await syncsBeforeReplying(join(folder, "traced.db"));
  process.exitCode = survives && syncs ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true });
}
