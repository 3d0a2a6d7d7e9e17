// Runs benchmarks and writes their tables into docs/benchmarks.md: npm run bench:docs [-- --help]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { text } from "node:stream/consumers";
import { Argument, Command } from "commander";
import { ROOT } from "../scripts/tools.mjs";
import { range } from "../src/maths/vector.js";
import { rewriteBlock } from "./harness/blocks.js";

const PAGE = new URL("../docs/benchmarks.md", import.meta.url);
const LAST_RELEASE = "1b327f5";

/** Each block of the page, and what prints it. These may run side by side, so the longest are first. */
const SCORES: Record<string, string[]> = {
  ablation: ["bench/ablation/run.ts"],
  "close-calls": ["bench/ablation/run.ts", "--close-calls"],
  peers: ["bench/peers/run.ts", "--illustrate"],
  trust: ["bench/trust/run.ts", "--held-out"],
  safe: ["bench/safe/run.ts", "--held-out"],
  bbob: ["bench/bbob/run.ts"],
  front: ["bench/front/run.ts"],
  choices: ["bench/choices/run.ts"],
};
/** These run both of their sides each time, so they run only when they are named. */
const TIMES = ["knobs", "readings", "batches"];

const command = new Command()
  .addArgument(
    new Argument("[blocks...]", "by default, all but the times").choices([
      ...Object.keys(SCORES),
      ...TIMES,
    ]),
  )
  .option("--cached", "leave out the peers' runs that are not in .cache/peers")
  .option("--beside <checkout>", "the folder or commit that `knobs` is timed beside", LAST_RELEASE)
  .parse();
const { cached, beside } = command.opts<{ cached?: boolean; beside: string }>();
const blocks = command.args.length > 0 ? command.args : Object.keys(SCORES);

/** A benchmark that fails leaves its block as it was. */
async function refresh(block: string, words: readonly string[]): Promise<void> {
  const began = Date.now();
  const child = spawn(process.execPath, ["--import", "tsx", ...words], {
    cwd: ROOT,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [tables, [code]] = await Promise.all([text(child.stdout), once(child, "close")]);
  if (code === 0) rewriteBlock(PAGE, block, tables);
  else process.exitCode = 1;
  const seconds = Math.round((Date.now() - began) / 1000);
  console.error(`${block}: ${code === 0 ? "written" : "FAILED"} after ${seconds} s`);
}

const waiting = blocks.filter((block) => block in SCORES);
await Promise.all(
  range(availableParallelism()).map(async () => {
    for (let block; (block = waiting.shift());) {
      const hasPeers = !SCORES[block][0].includes("ablation");
      await refresh(block, [...SCORES[block], ...(cached && hasPeers ? ["--cached"] : [])]);
    }
  }),
);
for (const block of blocks.filter((each) => TIMES.includes(each))) {
  await refresh(block, [
    "bench/auto/run.ts",
    block,
    ...(block === "knobs" ? ["--beside", beside] : []),
  ]);
}
