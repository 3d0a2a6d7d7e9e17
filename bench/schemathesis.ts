// Has Schemathesis try every route from the server's own spec: npm run bench:schema [-- EXAMPLES]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pythonWith } from "../scripts/python.mjs";
import { BusyRig } from "../test/support/load.js";
import { serve } from "../test/support/process.js";

/** Not the checks on what is accepted: readers are lenient on purpose, and rules judge further. */
const CHECKS = [
  "not_a_server_error",
  "status_code_conformance",
  "content_type_conformance",
  "response_headers_conformance",
  "response_schema_conformance",
];

/** Made-up ids would only ever meet 404, so each route gets a session in mid-run. */
async function configFor(url: string): Promise<string> {
  const { paths } = await (await fetch(`${url}/openapi.json`)).json();
  const sections = [];
  for (const path of Object.keys(paths).filter((each) => each.includes("{id}"))) {
    for (const { operationId } of Object.values<{ operationId: string }>(paths[path])) {
      const rig = await BusyRig.join(url, "spsa");
      await rig.work(url, 40);
      sections.push(
        `[[operations]]\ninclude-operation-id = "${operationId}"`,
        `parameters = { "path.id" = "${rig.path.split("/").at(-1)}" }`,
      );
    }
  }
  return sections.join("\n");
}

const program = join(dirname(pythonWith("schemathesis", ["schemathesis==4.32.5"])), "schemathesis");
const folder = mkdtempSync(join(tmpdir(), "tuneloop-schema-"));
const server = await serve(join(folder, "scratch.db"), { flags: ["--log-level", "error"] });
try {
  writeFileSync(join(folder, "schemathesis.toml"), await configFor(server.url));
  const words = [
    ...["run", `${server.url}/openapi.json`, "--checks", CHECKS.join(), "--seed", "1"],
    ...["--max-examples", process.argv[2] ?? "100", "--phases", "examples,coverage,fuzzing"],
    // The event stream never ends.
    ...["--exclude-operation-id", "watch"],
  ];
  const env = { ...process.env, NO_PROXY: "*" };
  const [code] = await once(spawn(program, words, { cwd: folder, env, stdio: "inherit" }), "close");
  // A method that fails gives no 500, but is logged.
  process.stderr.write(server.output.stderr);
  process.exitCode = code || (server.output.stderr ? 1 : 0);
} finally {
  await server.end();
  rmSync(folder, { recursive: true });
}
