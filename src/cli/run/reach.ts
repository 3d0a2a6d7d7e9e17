import type { MixedSettings, Stop } from "../../client/index.js";
import { Rules } from "../../space/rules.js";
import type { AnyState } from "../source.js";
import type { Bookmark } from "./bookmark.js";

/**
 * Stops the run once if the rig may be too far from the next point. The server cannot allow for a
 * point that it never heard was begun, nor for where another session left the rig.
 */
export function requireInReach(
  session: AnyState,
  point: Stop<MixedSettings>,
  bookmark: Bookmark,
): void {
  const { parameters, used } = session;
  const rules = new Rules({ parameters });
  const isTooFar = (x: MixedSettings): boolean => {
    const from = parameters.map(({ name }, i) =>
      Object.hasOwn(x, name) && typeof x[name] === "number" ? x[name] : point.vector[i],
    );
    return !rules.canMove(from, point.vector);
  };
  const left = bookmark.place!.untold?.findLast(isTooFar);
  if (!left) return;
  bookmark.settle();
  // Running `--new` again draws other points, but begins at the same start.
  const start = Object.fromEntries(parameters.map(({ name, start }) => [name, start]));
  const goal = used === 0 && rules.allows(rules.axes.map(({ start }) => start!)) ? start : point.x;
  throw new Error(
    `The last run left the rig at ${JSON.stringify(left)}, more than maxMove from the next ` +
      `point. Move it to ${JSON.stringify(goal)} yourself, ` +
      "then run the same command; or say where it stands, with --at.",
  );
}
