import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { VERSION } from "../../src/version.js";
import { scratchFolder } from "../support/server.js";

test("the client loads nothing from outside its own folder", async () => {
  const { metafile } = await build({
    entryPoints: ["dist/client/index.js"],
    ...{ bundle: true, write: false, metafile: true },
  });
  expect(Object.keys(metafile.inputs).filter((file) => !file.includes("dist/client/"))).toEqual([]);
});

test("a program can embed the server, tune through it and end by itself", () => {
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const program = `
    import { optimize, startServer } from "tuneloop";
    const server = await startServer({ db: process.argv[1], port: 0 });
    console.log((await optimize(({ a }) => a, { a: [0, 1] }, { url: server.url, budget: 4 })).used);
    await server.close();`;
  const args = ["--input-type=module", "--eval", program, join(folder, "embedded.db")];
  expect(execFileSync(process.execPath, args, { encoding: "utf8" })).toMatch(/4/);
});

test("the Python client has the server's version", () => {
  const source = readFileSync("clients/python/src/tuneloop/__init__.py", "utf8");
  expect(source).toContain(`__version__ = "${VERSION}"`);
});
