import { execFileSync } from "node:child_process";

/** Worker threads, server processes and the dashboard all run from dist/. */
export default function build() {
  execFileSync(process.execPath, ["scripts/build.mjs", "--quick"], { stdio: "inherit" });
}
