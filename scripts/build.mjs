// Builds dist/. With --quick it leaves out the type declarations, which only the package needs.
import { execFileSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { installPackages } from "./install.mjs";
import { ROOT } from "./tools.mjs";

// A global install from git runs this with no development packages.
installPackages();
const { build } = await import("esbuild");

process.chdir(ROOT);
// In a clone, each `npx tuneloop` runs this too.
const isQuick = process.argv.includes("--quick") || process.env.npm_command === "exec";

const server = await build({
  absWorkingDir: ROOT,
  entryPoints: readdirSync("src", { recursive: true })
    .filter((file) => file.endsWith(".ts") && !file.startsWith("dashboard"))
    .map((file) => join("src", file)),
  outbase: "src",
  outdir: "dist",
  format: "esm",
  platform: "node",
  target: "node20",
  write: false,
});

const page = await build({
  absWorkingDir: ROOT,
  entryPoints: ["main.tsx", "report/report.tsx", "index.html", "icon.svg"]
    .map((file) => join("src/dashboard", file))
    .filter(existsSync),
  outdir: "dist/dashboard",
  loader: { ".html": "copy", ".svg": "copy" },
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  write: false,
});

// Unchanged files are left alone, since a server may be running from them.
const outputs = [...server.outputFiles, ...page.outputFiles];
for (const { path, contents } of outputs) {
  if (existsSync(path) && readFileSync(path).equals(contents)) continue;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
}
chmodSync("dist/cli/main.js", 0o755);

if (!isQuick) {
  const current = new Set(outputs.map(({ path }) => path));
  for (const entry of readdirSync(join(ROOT, "dist"), { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (entry.isFile() && !current.has(path)) rmSync(path);
  }
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--emitDeclarationOnly", "--noCheck"], { stdio: "inherit" });
}
