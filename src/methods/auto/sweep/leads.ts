import { same, smallest } from "../../../maths/vector.js";
import { settle } from "../../../space/settle.js";
import type { Reading } from "../../method.js";
import type { Problem } from "../../problem.js";
import { settingsOf } from "./settings.js";
import type { SweepState } from "./state.js";

/**
 * Scattered readings say little of a gradient in so many dimensions, but the best of them may be better
 * places to go on from. They come from imports, and from rounds that another strategy laid out.
 */
export function withLeads(
  problem: Problem,
  state: SweepState,
  readings: readonly Reading[],
): SweepState {
  const { space } = problem;
  const { leads: most } = settingsOf(problem);
  const best = <Row extends { loss: number }>(rows: readonly Row[]): Row[] =>
    rows.toSorted((a, b) => a.loss - b.loss).slice(0, most);
  const fresh = best(readings).flatMap(({ x, loss, rig }) => {
    const feasible = space.allows(x) ? x : settle(space, space.toTheta(x));
    return feasible ? [{ x: feasible, loss, ...(rig !== null && { isLive: true as const }) }] : [];
  });
  // A first round stands about the start, if not on it.
  const atStart = readings.filter(({ x, rig }) => rig !== null || same(x, space.start));
  const read = atStart.length > 0 ? smallest(atStart.map(({ loss }) => loss)) : undefined;
  return {
    ...state,
    leads: best([...state.leads, ...fresh]),
    leadsToBeat: state.leadsToBeat ?? read,
  };
}
