import type { Forecast } from "../surrogate/forecast.js";
import type { GaussianProcess } from "../surrogate/process.js";
import type { Lookahead } from "./lookahead.js";

/** What a reading at each setting of a block is worth, in the units of the utility's loss. Never below 0. */
export type Acquisition = (forecast: Forecast) => Float64Array;

/** The points that are waiting or already chosen, which an acquisition takes as read. */
export interface Planned {
  readonly points: readonly Forecast[];
  lookahead(process: GaussianProcess): Lookahead;
}
