import type { Verdict } from "../../schemas/replies.js";

/** How each of the server's verdicts looks, and its name where there is no room for its message. */
export const VERDICTS = {
  unknown: { tone: "plain", name: "No verdict yet" },
  "no-gain": { tone: "plain", name: "No gain shown" },
  better: { tone: "good", name: "Better than the start" },
  worse: { tone: "warning", name: "Worse than the start" },
} as const satisfies Record<Verdict["code"], object>;
