// Kills a server under load at random moments, and looks for lost readings. Then traces its system
// calls, since a kill cannot show what a power cut would: npm run bench:kills [-- KILLS]
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Random } from "../src/maths/random.js";
import { sum } from "../src/maths/vector.js";
import { Database } from "../src/store/driver.js";
import { METHOD_NAMES } from "../test/support/bowl.js";
import { BusyRig } from "../test/support/load.js";
import { serve } from "../test/support/process.js";

const LONGEST_LIFE_MILLISECONDS = 500;
const TRACED_TELLS = 500;

async function survivesKills(db: string, kills: number): Promise<boolean> {
  const random = new Random(1);
  let server = await serve(db);
  try {
    const rigs = await Promise.all(METHOD_NAMES.map((method) => BusyRig.join(server.url, method)));
    const lostSince = async (from?: number): Promise<number> =>
      (await Promise.all(rigs.map((rig) => rig.audit(server.url, from)))).flat().length;
    let [lost, cutShort] = [0, 0];
    for (let kill = 0; kill < kills; kill++) {
      const working = Promise.all(rigs.map((rig) => rig.work(server.url)));
      await Promise.race([working, sleep(LONGEST_LIFE_MILLISECONDS * random.uniform())]);
      await Promise.all([server.end("SIGKILL"), working]);
      cutShort += rigs.filter((rig) => rig.unanswered).length;
      server = await serve(db);
      lost += await lostSince();
    }
    lost = Math.max(lost, await lostSince(0));
    const file = new Database(db, { readonly: true });
    const integrity = file.pragma("integrity_check");
    file.close();
    const acknowledged = sum(rigs.map((rig) => rig.acknowledged.size));
    console.log(`${kills} kills, ${rigs.length} rigs, ${cutShort} tells left with no reply`);
    console.log(`${acknowledged} readings acknowledged, ${lost} lost; integrity: ${integrity}`);
    return lost === 0 && integrity === "ok";
  } finally {
    await server.end();
  }
}

async function syncsBeforeReplying(db: string): Promise<boolean> {
  if (spawnSync("strace", ["-V"]).status !== 0) {
    console.log("strace was not found, so the order of sync and reply was not checked.");
    return true;
  }
  const trace = `${db}.trace`;
  const calls = "trace=read,write,writev,pwrite64,fsync,fdatasync";
  // -D leaves the server as our own child, and -y shows the file behind each descriptor.
  const command = ["strace", "-D", "-y", "-s", "60", "-e", calls, "-o", trace, process.execPath];
  const server = await serve(db, { command });
  try {
    await (await BusyRig.join(server.url, "spsa")).work(server.url, TRACED_TELLS);
  } finally {
    await server.end();
  }
  const story = readFileSync(trace, "utf8").split("\n").map(eventIn).join("");
  const inOrder = story.match(/T[ws]*ws+R/g)?.length ?? 0;
  console.log(`${inOrder} of ${TRACED_TELLS} tells were written, then synced, then answered`);
  return inOrder === TRACED_TELLS;
}

/** T: a tell is read. w: the log is written. s: the log is synced. R: a reply is sent. */
function eventIn(line: string): string {
  if (/^read\(.*"POST \S+\/tell /.test(line)) return "T";
  if (/^pwrite64\(\d+<[^>]*-wal>/.test(line)) return "w";
  if (/^f(data)?sync\(\d+<[^>]*-wal>\) += 0/.test(line)) return "s";
  return /^writev?\(.*"HTTP\/1.1 /.test(line) ? "R" : "";
}

const folder = mkdtempSync(join(tmpdir(), "tuneloop-kills-"));
try {
  const survives = await survivesKills(join(folder, "killed.db"), Number(process.argv[2] ?? 200));
  const syncs = await syncsBeforeReplying(join(folder, "traced.db"));
  process.exitCode = survives && syncs ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true });
}
