import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";

test("a program written against the release still compiles, and so does one with choices", () => {
  const words = ["node_modules/typescript/bin/tsc", "--project", "test/client/programs"];
  const { stdout, status } = spawnSync(process.execPath, words, { encoding: "utf8" });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});
