import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const DIST = fileURLToPath(new URL("dist/", import.meta.url)).replaceAll("\\", "/");

/** The benchmarks check these at full size, so a plain run leaves them out. */
const LONG = ["test/auto/plants.test.ts", "test/methods/papers.test.ts"];
/** These files are short but slow. Left to the end, as short ones are, they would leave a core idle. */
const SLOW = /test\/(auto\/|methods\/papers|api\/model|feasibility)/;

class SlowFirst extends BaseSequencer {
  async sort(files) {
    const isSlow = ({ moduleId }) => Number(SLOW.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

export default defineConfig({
  // Tests import src/, and get its build, which Node runs as it ships: vitest's own loader makes the
  // arithmetic several times slower. The dashboard is built as one bundle, so it is left out.
  resolve: { alias: [{ find: /^(?:\.\.\/)+src\/(?!dashboard)/, replacement: DIST }] },
  test: {
    include: ["test/**/*.test.ts"],
    exclude: process.env.LONG_TESTS ? [] : LONG,
    globalSetup: "test/support/build.ts",
    server: { deps: { external: [new RegExp(DIST.replaceAll(/[^\w/]/g, "\\$&"))] } },
    // Files share a process, and use every core: by default a machine with two would use one.
    isolate: false,
    maxWorkers: "100%",
    // With every core busy, parallel collection only spins, and a fit's arrays should die young.
    execArgv: ["--single-threaded-gc", "--min-semi-space-size=64", "--max-semi-space-size=64"],
    sequence: { sequencer: SlowFirst },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
