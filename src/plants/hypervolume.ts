import type { Vector } from "../maths/vector.js";

/** The volume that some of these losses beat on every count, up to the corner `worst`. */
export function hypervolume(losses: readonly Vector[], worst: Vector): number {
  const [edge, ...otherEdges] = worst;
  const inside = losses.filter((loss) => loss.every((value, k) => value < worst[k]));
  inside.sort((a, b) => a[0] - b[0]);
  if (otherEdges.length === 0) return inside.length > 0 ? edge - inside[0][0] : 0;

  // Each point widens the cross-section, from its own first loss out to the edge.
  let [volume, area] = [0, 0];
  let section: Vector[] = [];
  for (const [first, ...rest] of inside) {
    if (section.some((other) => isNoWorse(other, rest))) continue;
    section = [...section.filter((other) => !isNoWorse(rest, other)), rest];
    const wider = hypervolume(section, otherEdges);
    volume += (wider - area) * (edge - first);
    area = wider;
  }
  return volume;
}

const isNoWorse = (a: Vector, b: Vector): boolean => a.every((value, k) => value <= b[k]);
