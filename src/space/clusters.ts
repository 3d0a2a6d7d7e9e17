import { range } from "../maths/vector.js";

export interface Cluster<Link> {
  readonly indices: number[];
  readonly links: Link[];
}

/** Sorts links into groups that share no index. Links without an index are left out. */
export function clustersOf<Link extends { readonly indices: readonly number[] }>(
  size: number,
  links: readonly Link[],
): Cluster<Link>[] {
  const parents = range(size);
  const rootOf = (start: number): number => {
    let i = start;
    while (parents[i] !== i) i = parents[i] = parents[parents[i]];
    return i;
  };
  for (const { indices } of links) for (const i of indices) parents[rootOf(i)] = rootOf(indices[0]);
  const clusters = new Map<number, Cluster<Link>>();
  for (const link of links.filter(({ indices }) => indices.length > 0)) {
    const root = rootOf(link.indices[0]);
    if (!clusters.has(root)) clusters.set(root, { indices: [], links: [] });
    clusters.get(root)!.links.push(link);
  }
  for (const i of range(size)) clusters.get(rootOf(i))?.indices.push(i);
  return [...clusters.values()];
}
