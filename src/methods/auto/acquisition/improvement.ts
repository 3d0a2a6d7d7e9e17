import { filled, floats } from "../../../maths/blocks.js";
import { expectedExcess } from "../../../maths/normal.js";
import { largest, range, smallest, type Vector } from "../../../maths/vector.js";
import type { ObjectiveSpec } from "../../problem.js";
import type { Objective } from "../objective/objective.js";
import { nondominated, openCells, spreadOut } from "../objective/pareto.js";
import { lossOf, worstLossOf } from "../objective/utility.js";
import type { Forecast } from "../surrogate/forecast.js";
import type { GaussianProcess } from "../surrogate/process.js";
import type { Acquisition, Planned } from "./acquisition.js";

/** The cells of a front grow as its size to the power of one less than the objectives, so a large one is thinned. */
const MOST_ON_FRONT = [1, 60, 24, 12];
/** With no `worst`, the hypervolume is measured from this many ranges beyond the front, so that its ends grow. */
const BEYOND_FRONT = 1;

interface Temper {
  /** Widens the model's errors. */
  readonly boldness: number;
  /** Whether a reading counts for less where the noise would drown what it has to tell (Huang et al. 2006). */
  readonly isAugmented: boolean;
}

/**
 * The expected growth of the hypervolume (Emmerich et al. 2006), which for one objective is the expected
 * improvement, times the chance of keeping the limits. The front is that of the posterior medians, so a
 * lucky reading does not raise the bar. `processes` has one for each objective, or none for one that has not varied.
 */
export function expectedImprovement(
  objective: Objective,
  processes: readonly (GaussianProcess | undefined)[],
  planned: Planned,
  { boldness, isAugmented }: Temper,
): Acquisition {
  const { model, utility, limits, measured } = objective;
  const { objectives } = utility;
  const lossesAt = (forecast: Forecast, i: number): Vector =>
    objectives.map((each, o) => {
      const process = processes[o];
      if (!process) return 0;
      return lossOf(
        each,
        model.outcomes[o].sign * process.warp.toValue(forecast.meansOf(process)[i]),
      );
    });
  const seen = [measured, ...planned.points].flatMap((forecast) =>
    range(forecast.settings.length)
      .filter((i) => limits.every((limit) => !(limit.gapAt(forecast, i) > 0)))
      .filter((i) => !objective.isLikelyToFail(forecast.settings[i]))
      .map((i) => lossesAt(forecast, i)),
  );
  const varied = utility.outcomes.filter((o) => processes[o]);
  const front = spreadOut(
    nondominated(seen, (losses) => losses),
    MOST_ON_FRONT[objectives.length - 1],
    (losses) => losses.map((loss, o) => loss / utility.ranges[o]),
  );
  const reference = referenceOf(objective, front);
  const own = (losses: Vector): Vector => varied.map((o) => losses[o]);
  const cells =
    front.length > 0 && varied.length > 0 ? openCells(front.map(own), own(reference)) : [];
  const levels = varied.map((_, k) => [
    ...new Set(cells.flatMap(({ low, high }) => [low[k], high[k]])),
  ]);
  const corners = cells.map(({ low, high }) =>
    levels.flatMap((list, k) => [list.indexOf(low[k]), list.indexOf(high[k])]),
  );

  return (forecast) => {
    const lookaheads = varied.map((o) => planned.lookahead(processes[o]!));
    const variances = lookaheads.map((lookahead) => lookahead.variances(forecast));
    const excesses = lookaheads.map(({ process }, k) =>
      excessesOver(levels[k], objectives[varied[k]], forecast, process, variances[k], boldness),
    );
    const signalShare = (k: number, i: number): number => {
      const noise = lookaheads[k].noiseAt(forecast.meansOf(lookaheads[k].process)[i]);
      return 1 - Math.sqrt(noise / (noise + variances[k][i]));
    };
    return filled(forecast.settings.length, (i) => {
      // Until some setting keeps the limits, the chance that one does is all that counts.
      let worth = cells.length > 0 ? 0 : 1;
      for (const corner of corners) {
        let volume = 1;
        for (let k = 0; k < varied.length; k++) {
          const side = excesses[k][corner[2 * k + 1]][i] - excesses[k][corner[2 * k]][i];
          volume *= Math.max(0, side) / utility.ranges[varied[k]];
        }
        worth += volume;
      }
      if (isAugmented && cells.length > 0)
        worth *= largest(varied.map((_, k) => signalShare(k, i)));
      return limits.reduce((rest, limit) => rest * limit.chanceKept(forecast, i), worth);
    });
  };
}

/** While nothing is within every `worst`, they would leave no volume to grow, so they wait. */
function referenceOf({ utility }: Objective, front: readonly Vector[]): Vector {
  const { objectives, ranges } = utility;
  if (objectives.length === 1) return [Infinity];
  const worst = objectives.map(worstLossOf);
  const isMet = front.some((losses) => losses.every((loss, o) => loss < worst[o]));
  return worst.map((given, o) => {
    const nadir = largest(front.map((losses) => losses[o]));
    if (isMet && given < Infinity) return given;
    return (
      Math.max(nadir, smallest(front.map((losses) => losses[o])) + ranges[o]) +
      BEYOND_FRONT * ranges[o]
    );
  });
}

/** For each level and each setting, E[max(0, level − loss)]. */
function excessesOver(
  levels: Vector,
  { target }: ObjectiveSpec,
  forecast: Forecast,
  process: GaussianProcess,
  variances: Float64Array,
  boldness: number,
): Float64Array[] {
  const { warp } = process;
  const { means } = forecast.of(process);
  const below = (value: number): Float64Array => {
    const latent = warp.toLatent(value);
    return filled(means.length, (i) => {
      const [mean, deviation] = [means[i], boldness * Math.sqrt(variances[i])];
      // The warp is taken as straight between the level and the values that are likely below it.
      const slope = warp.slopeAt((latent + Math.min(mean, latent - deviation)) / 2);
      return slope * deviation * expectedExcess((latent - mean) / deviation);
    });
  };
  return levels.map((level) => {
    if (target === undefined) return level === -Infinity ? floats(means.length) : below(level);
    if (level <= 0) return floats(means.length);
    const [high, middle, low] = [level, 0, -level].map((gap) => below(target + gap));
    return high.map((value, i) => value - 2 * middle[i] + low[i]);
  });
}
