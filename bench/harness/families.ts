import { Random } from "../../src/maths/random.js";
import type { Plant } from "../../src/plants/plant.js";
import type { Peer } from "../peers/catalogue.js";
import { benchmark } from "./benchmark.js";
import { printTable, type Row } from "./table.js";
import { trialOf, type Run } from "./trial.js";

type Families<Rig> = Readonly<Record<string, (random: Random) => Rig>>;

/** The rig of a family that goes with a seed. Families share no random numbers. */
export function draw<Rig>(families: Families<Rig>, name: string, seed: number): Rig {
  return families[name](new Random(seed, ...Buffer.from(name)));
}

interface Group<Rig> {
  label: string;
  families: Families<Rig>;
  /** Runs only when asked for, and shows only its total, which says little to design by. */
  isHeldOut?: boolean;
}

interface Survey<Rig, Scores> {
  /** Goes before a family's name in the peers' cache. */
  title: string;
  groups: readonly Group<Rig>[];
  seeds: number;
  peer: Peer;
  peerSeeds(family: string): number;
  score(rig: Rig, run: Run): Scores;
  heading: Row;
  /** `isPeer` lets it leave out the scores that only `auto` has. */
  cells(scores: readonly Scores[], isPeer?: boolean): Row;
}

/** A benchmark on rigs drawn at random: a row for each family, and a peer on some of the same rigs. */
export function survey<Rig extends Plant, Scores extends object>(
  plan: Survey<Rig, Scores>,
): Promise<void> {
  const { title, groups, peer } = plan;
  const namesIn = (some: readonly Group<Rig>[]): string[] =>
    some.flatMap(({ families }) => Object.keys(families));
  const suite = {
    names: namesIn(groups.filter(({ isHeldOut }) => !isHeldOut)),
    heldOut: namesIn(groups.filter(({ isHeldOut }) => isHeldOut)),
    seeds: plan.seeds,
  };
  const row = (label: string, scores: Scores[], isPeer = false): Row[] =>
    scores.length > 0 ? [[label, scores.length, ...plan.cells(scores, isPeer)]] : [];

  return benchmark(suite, async ({ names, seeds, compare }) => {
    const rows: Row[] = [];
    for (const { label, families, isHeldOut } of groups) {
      const [all, shared, peers]: Scores[][] = [[], [], []];
      for (const name of names.filter((each) => each in families)) {
        const rigs = seeds.map((seed) => draw(families, name, seed));
        const { auto, [peer]: other } = await compare(
          rigs.map((rig, i) => trialOf(`${title}-${name}`, rig, seeds[i])),
          { [peer]: plan.peerSeeds(name) },
          (run, i) => plan.score(rigs[i], run),
        );
        if (!isHeldOut && Object.keys(families).length > 1) rows.push(...row(`\`${name}\``, auto));
        all.push(...auto);
        shared.push(...auto.slice(0, other.length));
        peers.push(...other);
      }
      rows.push(
        ...row(`**${label}**`, all),
        ...row(`… those that ${peer} ran too`, shared),
        ...row(`… ${peer}`, peers, true),
      );
    }
    printTable([["Rigs", "Runs", ...plan.heading], ...rows]);
  });
}
