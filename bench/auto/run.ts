// The processor time that `auto` takes: npm run bench:auto [-- --help]
import { Argument, Command } from "commander";
import { builtCheckout } from "../harness/checkout.js";
import { Server } from "../harness/server.js";
import { byBatches } from "./batches.js";
import { byKnobs, byReadings } from "./scaling.js";

const PARTS = { knobs: byKnobs, readings: byReadings, batches: byBatches };

const command = new Command()
  .addArgument(new Argument("[parts...]").choices(Object.keys(PARTS)))
  .option("--beside <checkout>", "a commit, or a built copy in a folder, to time `knobs` beside")
  .parse();
const { beside } = command.opts<{ beside?: string }>();
const checkout = beside && builtCheckout(beside);

async function runParts(...servers: Server[]): Promise<void> {
  for (const [name, run] of Object.entries(PARTS)) {
    if (command.args.length === 0 || command.args.includes(name)) await run(servers);
  }
}

await Server.use((own) =>
  checkout ? Server.use((other) => runParts(own, other), checkout) : runParts(own),
);
