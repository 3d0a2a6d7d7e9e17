import { Command, InvalidArgumentError } from "commander";
import { range } from "../../src/maths/vector.js";
import type { Peer } from "../peers/catalogue.js";
import { Peers } from "../peers/peers.js";
import { builtCheckout } from "./checkout.js";
import { Server } from "./server.js";
import { rounded } from "./table.js";
import type { Run, Trial } from "./trial.js";

interface Suite {
  names: readonly string[];
  /** Left out unless they are asked for. */
  heldOut?: readonly string[];
  seeds: number;
  firstSeed?: number;
  /** What --illustrate writes, if it has anything to. */
  illustrations?: string;
}

interface Flags {
  seeds: number;
  firstSeed: number;
  heldOut?: boolean;
  cached?: boolean;
  peersOnly?: boolean;
  each?: boolean;
  checkout?: string;
  illustrate?: boolean;
}

/** How many of the seeds each peer is given. */
export type Entrants = Partial<Record<Peer, number>>;
/** For each optimizer, the scores of its runs in the order of the seeds. */
export type Results<Scores> = Record<string, Scores[]>;

export interface Benchmark {
  readonly names: readonly string[];
  readonly seeds: readonly number[];
  readonly illustrate?: boolean;
  /** Runs `auto` on all the trials, and each peer on the first few. */
  compare<Scores extends object>(
    trials: readonly Trial[],
    entrants: Entrants,
    score: (run: Run, index: number) => Scores | Promise<Scores>,
  ): Promise<Results<Scores>>;
}

/** Reads the command line that the benchmarks share, and gives one what it needs to run. */
export async function benchmark(
  suite: Suite,
  work: (bench: Benchmark) => Promise<void>,
): Promise<void> {
  const { names, flags } = parse(suite);
  const seeds = range(flags.seeds).map((i) => flags.firstSeed + i);
  const peers = new Peers(flags.cached);
  const workWith = (server?: Server): Promise<void> =>
    work({
      ...{ names, seeds, illustrate: flags.illustrate },
      async compare(trials, entrants, score) {
        const results: Results<Awaited<ReturnType<typeof score>>> = { auto: [] };
        for (const [i, trial] of server ? trials.entries() : []) {
          const run = await server!.run(trial);
          results.auto.push(await score(run, i));
          if (flags.each)
            console.error(lineFor(trial, { ...results.auto[i], seconds: run.seconds }));
        }
        for (const [peer, count] of Object.entries(entrants)) {
          const runs = await peers.runs(peer as Peer, trials.slice(0, count));
          results[peer] = await Promise.all(runs.map(score));
        }
        return results;
      },
    });
  try {
    const checkout = flags.checkout && builtCheckout(flags.checkout);
    await (flags.peersOnly ? workWith() : Server.use(workWith, checkout));
  } finally {
    peers.close();
  }
  if (peers.missing > 0) console.error(`Peers' runs left out, as not cached: ${peers.missing}.`);
}

function lineFor({ name, seed }: Trial, scores: object): string {
  const cells = Object.entries(scores).flatMap(([score, value]) =>
    typeof value === "number" || typeof value === "boolean"
      ? `${score} ${typeof value === "number" ? rounded(value) : value}`
      : [],
  );
  return `${name}, seed ${seed}: ${cells.join(", ")}`;
}

function parse({ names, heldOut = [], seeds, firstSeed = 1000, illustrations }: Suite) {
  const known = [...names, ...heldOut];
  const command = new Command()
    .argument("[names...]", `some of: ${known.join(", ")}`)
    .option("--seeds <count>", "runs of each", wholeFrom(1), seeds)
    .option("--first-seed <number>", "where the seeds begin", wholeFrom(0), firstSeed)
    .option("--each", "print the scores of each of auto's runs")
    .option("--cached", "leave out the peers' runs that are not in .cache/peers")
    .option("--peers-only", "fill that cache, and leave auto out")
    .option("--checkout <checkout>", "take auto from a commit, or a built copy in another folder");
  if (heldOut.length > 0) command.option("--held-out", "add the families that are held out");
  if (illustrations) command.option("--illustrate", `write ${illustrations}`);
  const flags = command.parse().opts<Flags>();
  const unknown = command.args.find((name) => !known.includes(name));
  if (unknown) command.error(`There is no ${unknown}. Choose from ${known.join(", ")}.`);
  return { flags, names: command.args.length > 0 ? command.args : flags.heldOut ? known : names };
}

const wholeFrom = (least: number) => (text: string) => {
  if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
  throw new InvalidArgumentError(`Give a whole number, ${least} or more.`);
};
