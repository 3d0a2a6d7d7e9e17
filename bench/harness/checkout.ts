import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { fail, ROOT, succeeds, TO_STDERR } from "../../scripts/tools.mjs";

export const programIn = (folder: string): string => join(folder, "dist/cli/main.js");

/** The folder of a built copy of the project. A commit is cloned into .cache/ and built there once. */
export function builtCheckout(folderOrCommit: string): string {
  // npm runs its scripts in the project's root, wherever the user is.
  const folder = resolve(process.env.INIT_CWD ?? ".", folderOrCommit);
  if (existsSync(programIn(folder))) return folder;
  const words = ["rev-parse", "--verify", "--end-of-options", `${folderOrCommit}^{commit}`];
  const { status, stdout } = spawnSync("git", words, { cwd: ROOT, encoding: "utf8" });
  if (status !== 0) {
    fail(`${folderOrCommit} is neither a commit nor a folder in which the project has been built.`);
  }
  return build(stdout.trim());
}

function build(commit: string): string {
  const folder = join(ROOT, ".cache", "checkouts", commit);
  if (existsSync(programIn(folder))) return folder;
  console.error(`Building ${commit} in .cache/checkouts…`);
  rmSync(folder, { recursive: true, force: true });
  const [outside, inside] = [{ stdio: TO_STDERR }, { stdio: TO_STDERR, cwd: folder }];
  const isBuilt =
    succeeds("git", ["clone", "--quiet", "--no-checkout", ROOT, folder], outside) &&
    succeeds("git", ["checkout", "--quiet", "--detach", commit], inside) &&
    succeeds(process.execPath, ["scripts/setup.mjs"], inside);
  if (!isBuilt) fail(`${commit} could not be built.`);
  return folder;
}
