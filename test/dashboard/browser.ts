import { spawn } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];
const USUAL_PLACES = [
  "/usr/bin/chromium",
  "/opt/google/chrome/chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
];
const INSTALL_MINUTES = 5;

/** No name resolves but this machine's, so the browser cannot call out whatever it tries. */
const OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-pings",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
];

export async function launchChromium() {
  const executablePath = await getChromium();
  // The sandbox refuses to run as root, which CI is.
  return chromium.launch({ executablePath, args: OFFLINE, chromiumSandbox: false });
}

async function getChromium() {
  const { CHROMIUM_PATH } = process.env;
  if (CHROMIUM_PATH && !existsSync(CHROMIUM_PATH)) {
    throw new Error(`CHROMIUM_PATH is ${CHROMIUM_PATH}, where there is no file.`);
  }
  const found = CHROMIUM_PATH || (await inTurn(() => findChromium() ?? installChromium()));
  if (found) return found;
  throw new Error(
    "The dashboard's tests need Chromium, and could neither find nor install it. Install it " +
      "(`apt-get install chromium`, or `npx playwright-core install chromium`), or set " +
      "CHROMIUM_PATH to a Chromium, Chrome or Edge.",
  );
}

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return [...onPath, ...USUAL_PLACES, chromium.executablePath()].find((path) => existsSync(path));
}

async function installChromium() {
  if (process.getuid?.() === 0) {
    await run("apt-get", "update");
    await run(
      "apt-get",
      "install",
      "--yes",
      "--no-install-recommends",
      "chromium",
      "fonts-dejavu-core",
    );
  }
  if (!findChromium()) {
    const playwright = createRequire(import.meta.url).resolve("playwright-core/package.json");
    await run(
      process.execPath,
      join(dirname(playwright), "cli.js"),
      "install",
      "--no-shell",
      "chromium",
    );
  }
  return findChromium();
}

function run(program, ...args) {
  console.error(`No Chromium was found. Trying: ${program} ${args.join(" ")}`);
  const child = spawn(program, args, {
    stdio: ["ignore", "ignore", "inherit"],
    env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
    timeout: INSTALL_MINUTES * 60_000,
  });
  return new Promise((resolve) => child.on("close", resolve).on("error", resolve));
}

/** Test files run side by side. Two must not install at once, nor one use what is half installed. */
async function inTurn(task) {
  const lock = join(tmpdir(), `tuneloop-chromium-${process.getuid?.() ?? 0}.lock`);
  while (!take(lock)) await sleep(100);
  try {
    return await task();
  } finally {
    rmSync(lock, { force: true });
  }
}

function take(lock) {
  try {
    // Signal 0 only asks whether the holder is alive; the lock of a run that was killed is cleared.
    if (existsSync(lock)) process.kill(Number(readFileSync(lock, "utf8")), 0);
    writeFileSync(lock, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (error.code === "ESRCH") rmSync(lock, { force: true });
    else if (!["EEXIST", "ENOENT"].includes(error.code)) throw error;
    return false;
  }
}
