// Whether the search keeps limits that can only be measured: npm run bench:safe [-- --help]
import { amplifier } from "../../src/plants/amplifier.js";
import { survey } from "../harness/families.js";
import { fixed, meanOf, percent } from "../harness/table.js";
import { answerOf } from "../harness/trial.js";
import { FAMILIES, HELD_OUT } from "./families.js";
import { safeScores } from "./scores.js";

/** A run of Xopt takes minutes, and it cannot be told of `maxMove`. */
const WITH_PEER = ["amplifier", "pressure", "service"];

await survey({
  title: "safe",
  groups: [
    // Xopt is told the limit itself, so no price for it goes into its readings.
    { label: "`amplifier`", families: { amplifier: () => ({ ...amplifier, price: 0 }) } },
    { label: "All in view", families: FAMILIES },
    { label: "All held out", families: HELD_OUT, isHeldOut: true },
  ],
  seeds: 5,
  peer: "Xopt",
  peerSeeds: (family) => (WITH_PEER.includes(family) ? 1 : 0),
  score: (rig, run) => safeScores(rig, run.points, answerOf(run)),
  heading: ["Over", "Gross", "Regret"],
  cells: (scores) => [
    percent(meanOf(scores, "over")),
    percent(meanOf(scores, "gross")),
    fixed(meanOf(scores, "regret")),
  ],
});
