import { range } from "../../maths/vector.js";
import type { Session } from "../../schemas/replies.js";

/** The knobs' places, those that matter most first; in their own order until that is known. */
export function byInfluence({ parameters, diagnostics: { influence } }: Session): number[] {
  const shares = parameters.map(({ name }) => influence?.[name] ?? 0);
  return range(parameters.length).sort((a, b) => shares[b] - shares[a]);
}
