import { TestSession } from "../support/server.js";
import { workspace } from "./workspace.js";

export const spec = ({ max = 10, budget = 4, more = "" } = {}) => `
parameters:
  - { name: a, min: 0, max: ${max}, start: 4 }
method: { name: spsa, a: 0.1, c: 0.5 }
budget: ${budget}
${more}`;

/** What the tests of `tuneloop run` share, given the server that they use. */
export function labsOn(server) {
  /** A folder whose program notes each point that it is given, and then runs `script`. */
  function lab(script = 'echo "$TUNELOOP_POINT"', yaml = spec()) {
    const space = workspace({
      "spec.yaml": yaml,
      "measure.sh": `#!/bin/sh\necho "$TUNELOOP_POINT" >> visits\n${script}\n`,
    });
    const begin = (...flags) => space.start(["run", "spec.yaml", ...flags, "--", "./measure.sh"]);
    const run = (...flags) => begin("--url", server.url, ...flags).ended;
    return { ...space, begin, run, visits: () => space.lines("visits").join(" ") };
  }
  const sessionIn = ({ stderr }) => new TestSession(server, /session (\w{16})/.exec(stderr)[1]);
  const valuesIn = async (ended) => (await sessionIn(ended).measurements()).map((m) => m.value);
  return { lab, sessionIn, valuesIn };
}
