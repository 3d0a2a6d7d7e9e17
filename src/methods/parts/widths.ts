import { largest, over, same, scaled, smallest, type Vector } from "../../maths/vector.js";
import { fitWidths, pullIn } from "../../space/pair.js";
import type { Space } from "../../space/space.js";

/** A pair this wide leaves enough of one move for the step to the next pair. */
const SHARE_OF_MOVE = 0.35;
/** Widths that only just fit would pin the centre, so the set must have room for more. */
const ELBOW_ROOM = 2.5;
const NARROWEST_SHARE = 0.02;
/** `pullIn` cuts by up to four at a time, which is too coarse for widths that last a whole run. */
const REGROWTH = [3, 2, 1.4];

/** Each parameter's maxMove, in θ. */
function movesAt(space: Space, theta: Vector): number[] {
  return space.axes.map((axis, i) =>
    axis.isLog ? Math.log1p(axis.maxMove / Math.exp(theta[i])) : axis.maxMove,
  );
}

export function withinMoves(space: Space, theta: Vector, c: Vector): Vector {
  if (!space.limitsMoves) return c;
  return movesAt(space, theta).map((move, i) => Math.min(c[i], SHARE_OF_MOVE * move));
}

/** Half-widths of about a share of each extent, where the rules leave room; 0 for a held knob. */
export function naturalWidths(space: Space, theta: Vector, share: number): number[] {
  const { extents } = space.shape;
  const allowed = withinMoves(space, theta, scaled(extents, share));
  // A narrow parameter's slope would drown in those of wide ones, so they narrow with it.
  const tightest = smallest(allowed.map((c, i) => (c > 0 ? c / extents[i] : share)));
  const common = Math.max(2 * tightest, NARROWEST_SHARE);
  const wanted = allowed.map((c, i) => Math.min(c, common * extents[i]));
  const roomy = widestFit(space, theta, scaled(wanted, ELBOW_ROOM));
  return fitWidths(space, theta, scaled(roomy, 1 / ELBOW_ROOM));
}

function widestFit(space: Space, theta: Vector, wanted: Vector): Vector {
  const { c } = pullIn(space, theta, wanted);
  const cut = largest(over(wanted, c));
  const wider = REGROWTH.filter((factor) => factor < cut).map((factor) => scaled(c, factor));
  return wider.find((widths) => same(pullIn(space, theta, widths).c, widths)) ?? c;
}

/** The furthest that a capped step may carry each parameter. */
export function longestSteps(space: Space, theta: Vector, c: Vector, pace: number): number[] {
  return movesAt(space, theta).map((move, i) => {
    // Without bounds an extent is only a guess, which a run that keeps its heading has outgrown.
    const extent = space.shape.extents[i] * (space.axes[i].isBounded ? 1 : Math.max(1, pace));
    return extent === 0 ? 0 : Math.max(2 * c[i], Math.min(0.2 * extent, 3 * move));
  });
}
