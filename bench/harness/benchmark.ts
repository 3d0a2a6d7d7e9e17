import { Command, InvalidArgumentError } from "commander";
import { range } from "../../src/maths/vector.js";
import type { Peer } from "../peers/catalogue.js";
import { Peers } from "../peers/peers.js";
import { Server } from "./server.js";
import type { Run, Trial } from "./trial.js";

interface Suite {
  names: readonly string[];
  /** Left out unless they are asked for. */
  heldOut?: readonly string[];
  seeds: number;
  firstSeed?: number;
}

interface Flags {
  seeds: number;
  firstSeed: number;
  heldOut?: boolean;
  cached?: boolean;
  peersOnly?: boolean;
  checkout?: string;
}

/** How many of the seeds each peer is given. */
export type Entrants = Partial<Record<Peer, number>>;
export type Runs = Record<string, Run[]>;

export interface Benchmark {
  readonly names: readonly string[];
  readonly seeds: readonly number[];
  /** Whether nothing was chosen or left out, so that the results are those of the docs. */
  readonly isWhole: boolean;
  /** Undefined when only the peers are to run. */
  readonly server?: Server;
  readonly peers: Peers;
  /** Runs `auto` on all the trials, and each peer on the first few. */
  compare(trials: readonly Trial[], entrants: Entrants): Promise<Runs>;
}

/** Reads the command line that the benchmarks share, and gives one what it needs to run. */
export async function benchmark(
  suite: Suite,
  work: (bench: Benchmark) => Promise<void>,
): Promise<void> {
  const { names, flags } = parse(suite);
  const peers = new Peers(flags.cached);
  const workWith = (server?: Server): Promise<void> =>
    work({
      ...{ names, server, peers, isWhole: process.argv.length === 2 },
      seeds: range(flags.seeds).map((i) => flags.firstSeed + i),
      async compare(trials, entrants) {
        const runs: Runs = { auto: [] };
        for (const trial of server ? trials : []) runs.auto.push(await server!.run(trial));
        for (const [peer, seeds] of Object.entries(entrants)) {
          runs[peer] = await peers.runs(peer as Peer, trials.slice(0, seeds));
        }
        return runs;
      },
    });
  try {
    await (flags.peersOnly ? workWith() : Server.use(workWith, flags.checkout));
  } finally {
    peers.close();
  }
}

function parse({ names, heldOut = [], seeds, firstSeed = 1000 }: Suite) {
  const known = [...names, ...heldOut];
  const command = new Command()
    .argument("[names...]", `some of: ${known.join(", ")}`)
    .option("--seeds <count>", "runs of each", whole, seeds)
    .option("--first-seed <number>", "where the seeds begin", whole, firstSeed)
    .option("--cached", "leave out the peers' runs that are not in .cache/peers")
    .option("--peers-only", "fill that cache, and leave auto out")
    .option("--checkout <folder>", "take auto from another built copy of the project");
  if (heldOut.length > 0) command.option("--held-out", "add the families that are held out");
  const flags = command.parse().opts<Flags>();
  const unknown = command.args.find((name) => !known.includes(name));
  if (unknown) command.error(`There is no ${unknown}. Choose from ${known.join(", ")}.`);
  return { flags, names: command.args.length > 0 ? command.args : flags.heldOut ? known : names };
}

function whole(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number.");
}
