// Takes a clone, fresh or not, to where dist/ runs.
import { checkNode, installPackages, installSqlite } from "./install.mjs";
import { fail, succeeds, TO_STDERR } from "./tools.mjs";

checkNode();
installPackages();
installSqlite();
if (!succeeds(process.execPath, ["scripts/build.mjs", "--quick"], { stdio: TO_STDERR })) {
  fail("The build failed.");
}
