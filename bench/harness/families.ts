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

interface Survey<Rig, Scores> {
  /** Goes before a family's name in the peers' cache. */
  title: string;
  families: Families<Rig>;
  heldOut: Families<Rig>;
  seeds: number;
  peer: Peer;
  peerSeeds(family: string): number;
  score(rig: Rig, run: Run): Scores;
  heading: Row;
  /** `isPeer` lets it leave out the scores that only `auto` has. */
  cells(scores: readonly Scores[], isPeer?: boolean): Row;
}

/** A benchmark on rigs drawn at random: a row for each family, and a peer on some of the same rigs. */
export function survey<Rig extends Plant, Scores>(plan: Survey<Rig, Scores>): Promise<void> {
  const { title, families, heldOut, peer, score, cells } = plan;
  const suite = { names: Object.keys(families), heldOut: Object.keys(heldOut), seeds: plan.seeds };
  return benchmark(suite, async ({ names, seeds, compare }) => {
    const results: { name: string; own: Scores[]; other: Scores[] }[] = [];
    for (const name of names) {
      const rigs = seeds.map((seed) => draw({ ...families, ...heldOut }, name, seed));
      const trials = rigs.map((rig, i) => trialOf(`${title}-${name}`, rig, seeds[i]));
      const runs = await compare(trials, { [peer]: plan.peerSeeds(name) });
      const [own, other] = [runs.auto, runs[peer]].map((each) =>
        each.map((run, i) => score(rigs[i], run)),
      );
      results.push({ name, own, other });
    }
    const row = (label: string, scores: Scores[], isPeer = false): Row[] =>
      scores.length > 0 ? [[label, scores.length, ...cells(scores, isPeer)]] : [];
    const group = (label: string, members: Families<Rig>): Row[] => {
      const rows = results.filter(({ name }) => name in members);
      return [
        ...rows.flatMap(({ name, own }) => row(`\`${name}\``, own)),
        ...row(
          `**${label}**`,
          rows.flatMap(({ own }) => own),
        ),
      ];
    };
    printTable([
      ["Family", "Runs", ...plan.heading],
      ...group("All in view", families),
      ...group("All held out", heldOut),
      ...row(
        peer,
        results.flatMap(({ other }) => other),
        true,
      ),
      ...row(
        "auto on the same rigs",
        results.flatMap(({ own, other }) => own.slice(0, other.length)),
      ),
    ]);
  });
}
