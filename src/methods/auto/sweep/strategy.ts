import { hadamardRow } from "../../../maths/hadamard.js";
import { Random } from "../../../maths/random.js";
import {
  deviation,
  largest,
  median,
  minBy,
  scaled,
  sum,
  times,
  zeros,
  type Vector,
} from "../../../maths/vector.js";
import { alongEqualities, fitWidths, pullIn, straddle } from "../../../space/pair.js";
import { settle } from "../../../space/settle.js";
import type { Probe, Report } from "../../method.js";
import type { Problem } from "../../problem.js";
import { nearerFirst, pairProbes, stepOf } from "../pairs.js";
import type { Strategy } from "../strategy.js";
import { Bowl, pairsPerSweep } from "./bowl.js";
import { learnFailure, learnPair, WARM_UP, WIDEST } from "./learn.js";
import { limitsAt } from "./planes.js";
import type { SweepState } from "./state.js";

/** A pair takes up twice its half-width of a move; the rest is left for travel. */
const SHARE_OF_MOVE = 0.3;
const REDRAWS = 4;

/** For many knobs: pairs along Hadamard rows, each of which corrects a round bowl along its own line. */
export const sweepStrategy: Strategy<SweepState, null> = {
  start({ space }) {
    const theta = space.toTheta(space.start);
    const none = zeros(theta.length);
    return {
      version: 1,
      strategy: "sweep",
      theta,
      gradient: none,
      stretch: none.map(() => 1),
      width: WIDEST / 2,
      damping: 1,
      pairs: 0,
      curvatures: [],
      surprises: [],
      repeats: [],
      levels: [],
      startLoss: null,
      sweepStart: theta,
      lastMove: null,
      effects: none,
      sweepSlopes: none,
      safe: theta,
      failureRate: 0,
      glitches: [],
      planes: [],
      multipliers: [],
    };
  },

  fits: ({ space }, state) => state.version === 1 && state.theta.length === space.axes.length,

  propose(problem, state, { round, position, left }) {
    const { space, seed } = problem;
    const wanted = scaled(new Bowl(space, state).unit, state.width).map((c, i) => {
      const axis = space.axes[i];
      return Math.min(c, (SHARE_OF_MOVE * axis.maxMove) / axis.stretch(axis.toX(state.theta[i])));
    });
    const { centre, c } = pullIn(space, state.theta, fitWidths(space, state.theta, wanted, 2));
    const sweep = Math.floor(Math.max(0, round - WARM_UP) / pairsPerSweep(space));
    for (let redraw = 0; redraw < REDRAWS; redraw++) {
      const row = hadamardRow(
        c.length,
        round + pairsPerSweep(space) - WARM_UP,
        new Random(seed, -1 - sweep, redraw),
      );
      const delta = alongEqualities(space, centre, c, row);
      const pair = straddle(
        space,
        centre,
        scaled(times(c, delta), 1 / Math.max(1e-3, largest(delta.map(Math.abs)))),
      );
      if (!pair) continue;
      const middle = left >= 4 && wantsCentres(problem, round) && settle(space, centre);
      const centres: Probe[] = middle
        ? [
            { role: "centre", x: middle },
            { role: "centre", x: middle },
          ]
        : [];
      return {
        probes: [...pairProbes(nearerFirst(space, pair, position)), ...centres],
        plan: null,
      };
    }
    return undefined;
  },

  learn(problem, state, { readings, failures = [] }) {
    const [pair, centres] = [readings.slice(0, 2), readings.slice(2)].map((part) =>
      part.filter((r) => r !== null),
    );
    if (pair.length === 2)
      return { state: learnPair(problem, state, pair, centres), step: stepOf(problem.space, pair) };
    return { state: failures.length > 0 ? learnFailure(problem, state, failures) : state };
  },

  /** Scattered readings say little of a slope in so many dimensions; the best is a better place to go on from. */
  absorb({ space }, state, readings) {
    const imported = readings.filter(({ rig }) => rig === null);
    if (imported.length === 0) return state;
    const { x, loss } = minBy(imported, (reading) => reading.loss);
    const feasible = settle(space, space.toTheta(x));
    if (!feasible || (state.levels.length > 0 && loss >= median(state.levels))) return state;
    const theta = space.toTheta(feasible);
    return {
      ...state,
      theta,
      sweepStart: theta,
      safe: theta,
      gradient: zeros(x.length),
      levels: [loss],
      planes: [],
    };
  },

  conclude(problem, state) {
    const { space } = problem;
    const x = settle(space, state.theta) ?? settle(space, state.safe) ?? space.shape.anchor!;
    return { state, report: reportOf(problem, state, x) };
  },
};

/** Often at first, then seldom; soft constraints need their outputs' levels kept fresh. */
function wantsCentres({ soft }: Problem, round: number): boolean {
  return round < WARM_UP || round % (round < 24 || soft.length > 0 ? 4 : 12) === 0;
}

function reportOf(problem: Problem, state: SweepState, x: Vector): Report {
  const { space, track } = problem;
  const { levels, glitches, effects, startLoss } = state;
  const theta = space.toTheta(x);
  const soft = limitsAt(problem, state, theta).map(({ gap, stderr }, j) =>
    Number.isFinite(gap) ? { gap, stderr, multiplier: state.multipliers[j] } : { gap: null },
  );
  if (levels.length < 2) return { x, findings: { soft, glitches } };
  const bowl = new Bowl(space, state);
  const loss = median(levels) + bowl.riseTo(theta);
  const left =
    (bowl.free * Math.max(0, bowl.surprise ** 2 - bowl.noise ** 2 / 2)) /
      (2 * bowl.curvature * state.width ** 2) || 0;
  const total = sum(effects);
  return {
    x,
    loss,
    stderr: Math.max(deviation(levels), bowl.noise * Math.sqrt(2 / levels.length)),
    findings: {
      noise: bowl.noise,
      startLoss: startLoss ?? undefined,
      influence: total > 0 ? scaled(effects, 1 / total) : undefined,
      moreReadingsPay: track || left > 0.005 * Math.abs((startLoss ?? loss) - loss),
      glitches,
      soft,
    },
  };
}
