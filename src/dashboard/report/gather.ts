import type * as Reply from "../../schemas/replies.js";
import { Rules } from "../../space/rules.js";
import { isRefused, orRefusal, readingsBetween, type Refused, type Routes } from "../api/routes.js";
import { firstPair, planeScales } from "../plots/knob-plane.js";
import type { View } from "../session/context.js";
import { loadSurface, type Surface } from "../why/grid.js";

/** All that a report says. */
export interface Material extends Reply.ChangeLog {
  readonly view: View;
  readonly overview: Reply.Overview;
  readonly readings: readonly Reply.Measurement[];
  readonly analysis: Reply.Analysis | Refused;
  readonly surface?: Surface | Refused;
  readonly front?: Reply.Front | Refused;
}

export async function gather(routes: Routes): Promise<Material> {
  const session = await routes<Reply.Session>("");
  const view = { session, rules: new Rules(session) };
  const [overview, { changes }, readings, analysis, front] = await Promise.all([
    routes<Reply.Overview>("overview"),
    routes<Reply.ChangeLog>("changes"),
    // A rig may go on telling meanwhile, and the list must end where the answer does.
    readingsBetween(routes, 0, session.stored),
    orRefusal(routes<Reply.Analysis>("analysis")),
    session.objectives?.[1] && orRefusal(routes<Reply.Front>("front")),
  ]);
  const pair = session.parameters.length > 1 && !isRefused(analysis) ? firstPair(view) : undefined;
  const surface =
    pair &&
    (await orRefusal(
      loadSurface(routes, view.rules, pair, planeScales(view, pair, overview.measurements)),
    ));
  return { view, overview, changes, readings, analysis, surface, front };
}
