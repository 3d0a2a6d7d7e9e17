// Whether a short run can be believed at every moment: npm run bench:trust [-- --help]
import { survey } from "../harness/families.js";
import { fixed, meanOf, percent } from "../harness/table.js";
import { FAMILIES } from "./families.js";
import { HELD_OUT } from "./held-out.js";
import { trustScores } from "./scores.js";

await survey({
  title: "trust",
  groups: [
    { label: "All in view", families: FAMILIES },
    { label: "All held out", families: HELD_OUT, isHeldOut: true },
  ],
  seeds: 10,
  peer: "Optuna GP",
  peerSeeds: (family) => (family === "crowd" ? 0 : 4),
  score: (rig, { estimates }) => trustScores(rig, estimates),
  heading: ["Harmed", "Fooled", "Unclaimed", "Covered", "Regret"],
  cells: (scores, isPeer) => [
    percent(meanOf(scores, "harmed")),
    ...(["fooled", "unclaimed", "covered"] as const).map((claim) =>
      percent(isPeer ? NaN : meanOf(scores, claim)),
    ),
    fixed(meanOf(scores, "regret")),
  ],
});
