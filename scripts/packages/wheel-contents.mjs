// What can be told about a wheel on Windows and macOS without running it there.
import assert from "node:assert/strict";
import { unzipSync } from "fflate";

/** Windows stops at 260 characters, and a site-packages folder can take 120 of them. */
const LONGEST_PATH = 140;
const REFUSED_BY_WINDOWS =
  /[<>:"|?*\\]|[^ -~]|[. ](\/|$)|(^|\/)(con|prn|aux|nul|com\d|lpt\d)(\.|\/|$)/i;

/** How programs and libraries begin on Linux, macOS and Windows. */
const MACHINE_CODE = ["7f454c46", "cffaedfe", "cafebabe", "4d5a"];

/** Throws if the wheel would not do for every system, and else describes it. */
export function checkWheelContents(name, bytes) {
  assert.match(name, /-py3-none-any\.whl$/);
  const files = unzipSync(bytes);
  const paths = Object.keys(files);
  const hasNone = (fault, isFaulty) => assert.deepEqual(paths.filter(isFaulty), [], fault);

  assert.ok(files["tuneloop/_server/dist/cli/main.js"], "The wheel has no server.");
  hasNone("Too long for Windows", (path) => path.length > LONGEST_PATH);
  hasNone("No name for Windows", (path) => REFUSED_BY_WINDOWS.test(path));
  const spellings = new Map(paths.map((path) => [path.toLowerCase(), path]));
  hasNone("The same but for case", (path) => spellings.get(path.toLowerCase()) !== path);
  hasNone("Built for one system", (path) => {
    const start = Buffer.from(files[path].subarray(0, 4)).toString("hex");
    return MACHINE_CODE.some((mark) => start.startsWith(mark));
  });

  const longest = Math.max(...paths.map((path) => path.length));
  const megabytes = (bytes.length / 1e6).toFixed(1);
  return `${megabytes} MB, ${paths.length} files, and paths of up to ${longest} characters`;
}
