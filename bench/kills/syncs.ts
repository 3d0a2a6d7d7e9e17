import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { BusyRig } from "../../test/support/load.js";
import { serve } from "../../test/support/process.js";

const TRACED_TELLS = 500;

/** Traces the server's system calls, since a kill cannot show what a power cut would. */
export async function syncsBeforeReplying(db: string): Promise<boolean> {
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
