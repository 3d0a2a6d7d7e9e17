// Has Schemathesis try every route from the server's own spec: npm run bench:schema [-- EXAMPLES]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pythonWith } from "../../scripts/python.mjs";
import { serve } from "../../test/support/process.js";

/** Not the checks on what is accepted: readers are lenient on purpose, and rules judge further. */
const CHECKS = [
  "not_a_server_error",
  "status_code_conformance",
  "content_type_conformance",
  "response_headers_conformance",
  "response_schema_conformance",
];

/** False if some route only ever refused, and so was hardly tried. */
function reachedEveryRoute(log: string): boolean {
  const counts: Record<string, { accepted: number; refused: number }> = {};
  const calls = readFileSync(log, "utf8").trim().split("\n");
  for (const [operation, status] of calls.map((call) => call.split(" "))) {
    counts[operation] ??= { accepted: 0, refused: 0 };
    counts[operation][Number(status) < 400 ? "accepted" : "refused"]++;
  }
  console.table(counts);
  const accepted = Object.values(counts).map((count) => count.accepted);
  console.log(`${calls.length} requests, ${accepted.reduce((a, b) => a + b)} accepted`);
  return !accepted.includes(0);
}

const program = join(dirname(pythonWith("schemathesis", ["schemathesis==4.32.5"])), "schemathesis");
const folder = mkdtempSync(join(tmpdir(), "tuneloop-schema-"));
const server = await serve(join(folder, "scratch.db"), { flags: ["--log-level", "error"] });
try {
  const words = [
    ...["run", `${server.url}/openapi.json`, "--checks", CHECKS.join(), "--seed", "1"],
    ...["--max-examples", process.argv[2] ?? "100", "--phases", "examples,coverage,fuzzing"],
    ...["--request-timeout", "120", "--suppress-health-check", "too_slow"],
    // The event stream never ends.
    ...["--exclude-operation-id", "watch"],
  ];
  const env = {
    ...process.env,
    ...{ SCHEMATHESIS_HOOKS: "hooks", PYTHONPATH: import.meta.dirname },
    ...{ TUNELOOP_URL: server.url, NO_PROXY: "*", PYTHONDONTWRITEBYTECODE: "1" },
  };
  const [code] = await once(spawn(program, words, { cwd: folder, env, stdio: "inherit" }), "close");
  const reached = reachedEveryRoute(join(folder, "calls.log"));
  // A method that fails gives no 500, but is logged.
  process.stderr.write(server.output.stderr);
  process.exitCode = code || (server.output.stderr || !reached ? 1 : 0);
} finally {
  await server.end();
  rmSync(folder, { recursive: true });
}
