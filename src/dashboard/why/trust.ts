import { mean, rms } from "../../maths/vector.js";
import type { Analysis } from "../../schemas/replies.js";
import { brief } from "../format.js";
import { SURE_ERRORS } from "../session/expected.js";

export interface Trust {
  readonly tone: "good" | "plain" | "warning";
  readonly words: string;
}

const FEWEST_READINGS = 8;
/** The share of readings that honest error bars leave outside their likely range. */
const FAIR_MISSES = 0.05;
/** Shares of the readings' variance that the predictions explain. */
const EXPLAINED = { poor: 0.3, good: 0.75 };

/** One sentence on the model, from how it predicts each reading without having seen it. */
export function trustIn(rows: Analysis["crossValidation"], unit?: string): Trust {
  const n = rows.length;
  if (n < FEWEST_READINGS) {
    return {
      tone: "plain",
      words: "There are too few readings to tell if the model can be trusted.",
    };
  }
  const errors = rows.map(({ measured, predicted }) => measured - predicted);
  const average = mean(rows.map(({ measured }) => measured));
  const explained = 1 - (rms(errors) / rms(rows.map(({ measured }) => measured - average))) ** 2;
  const misses = rows.filter(({ stderr }, i) => Math.abs(errors[i]) > SURE_ERRORS * stderr).length;
  const fair = FAIR_MISSES * n;
  const record =
    `it misses a reading that it has not seen by about ${brief(rms(errors), 2)}${unit ? ` ${unit}` : ""}, ` +
    `and ${n - misses} of ${n} fall within its likely range`;

  if (!(explained >= EXPLAINED.poor)) {
    const words =
      "Do not lean on the model: it predicts a reading little better than their average does.";
    return { tone: "warning", words };
  }
  // Three standard deviations of the count, so that chance alone seldom brings this about.
  if (misses > Math.max(2 * fair, fair + 3 * Math.sqrt(fair))) {
    return { tone: "warning", words: `The model is surer than it should be: ${record}.` };
  }
  return explained >= EXPLAINED.good
    ? { tone: "good", words: `The model can be trusted near the readings: ${record}.` }
    : { tone: "plain", words: `The model is a rough guide: ${record}.` };
}
