// Writes openapi/openapi.json from the built server's own routes.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildApp } from "../dist/http/app.js";

const folder = mkdtempSync(join(tmpdir(), "tuneloop-"));
const app = await buildApp({ db: join(folder, "scratch.db") });
const spec = (await app.inject("/openapi.json")).json();
await app.close();
rmSync(folder, { recursive: true });
writeFileSync(
  new URL("../openapi/openapi.json", import.meta.url),
  `${JSON.stringify(spec, null, 2)}\n`,
);
