import { once } from "node:events";
import { Argument, type Command } from "commander";
import { Client, type Measure, type MixedSettings } from "../../client/index.js";
import { ProgressBar } from "../../client/progress.js";
import type { Server } from "../../http/server.js";
import { Random } from "../../maths/random.js";
import { PLANTS } from "../../plants/catalogue.js";
import { gapsOf, measure } from "../../plants/plant.js";
import { TRADE_OFFS } from "../../plants/trade-offs.js";
import { parseWhole } from "../arguments.js";
import { catchInterruption } from "../interruption.js";
import { print, printJson, say, table } from "../print.js";
import { withScratchDatabase } from "../scratch.js";
import { parsePort, setting } from "../serve.js";
import type { AnySession } from "../source.js";
import { describeOutcome, outcomeOf, type DemoPlant, type Run } from "./outcome.js";

interface Flags {
  port: number;
  seed: number;
  budget?: number;
  exit?: boolean;
  json?: boolean;
}

const CATALOGUE: Record<string, DemoPlant> = { ...PLANTS, ...TRADE_OFFS };

export function addDemo(program: Command): void {
  const plants = table(Object.entries(CATALOGUE).map(([name, { about }]) => [`  ${name}`, about]));
  program
    .command("demo")
    .description("tune a simulated plant on a scratch database, then keep serving its live page")
    .addArgument(new Argument("[plant]").choices(Object.keys(CATALOGUE)).default("reactor"))
    // Not the server's own port, where a real rig's readings would land in the scratch database.
    .addOption(setting("--port <number>", "0 takes a free one").argParser(parsePort).default(0))
    .option("--seed <number>", "the same seed gives the same run", parseWhole, 1)
    .option("--budget <readings>", "in place of the plant's own", parseWhole)
    .option("--exit", "end once the plant is tuned")
    .option("--json", "print JSON")
    .addHelpText("after", `\nPlants:\n${plants.join("\n")}`)
    .action((name: string, flags: Flags) => withScratchDatabase((db) => demo(name, db, flags)));
}

async function demo(name: string, db: string, flags: Flags): Promise<void> {
  const { spec } = CATALOGUE[name];
  const plant = { ...CATALOGUE[name], spec: { ...spec, budget: flags.budget ?? spec.budget } };
  const signal = catchInterruption();
  const server = await startOnAnyPort(db, flags.port);
  try {
    const client = new Client({ url: server.url, onNotice: say, signal });
    const { id } = await client.create({ ...plant.spec, name, seed: flags.seed });
    const session = client.session<MixedSettings>(id);
    if (!flags.json) print(`${plant.about}.`, `Live page: ${session.page}`, "");
    const outcome = outcomeOf(plant, await tune(plant, session, flags.seed));
    if (flags.json) printJson({ plant: name, page: session.page, ...outcome });
    else print(...describeOutcome(plant, outcome));
    if (flags.exit) return;
    say(`Still serving ${session.page} until Ctrl-C, which deletes the scratch database.`);
    if (!signal.aborted) await once(signal, "abort");
  } finally {
    await server.close();
  }
}

async function startOnAnyPort(db: string, port: number): Promise<Server> {
  const { startServer } = await import("../../http/server.js");
  try {
    return await startServer({ db, port });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE") throw error;
    say(`Port ${port} is taken, so the demo uses another.`);
    return startServer({ db, port: 0 });
  }
}

async function tune(plant: DemoPlant, session: AnySession, seed: number): Promise<Run> {
  const { spec } = plant;
  const [noise, bar] = [new Random(seed), new ProgressBar(spec.budget)];
  let [taken, breaches] = [0, 0];
  const read: Measure<MixedSettings> = (_x, { vector }) => {
    const time = taken++ / spec.budget;
    const gaps = gapsOf(spec, "safeConstraints", vector, plant.truth(vector, time));
    if (gaps.some((gap) => gap > 0)) breaches++;
    return measure(plant, vector, time, noise);
  };
  try {
    const result = await session.run(read, { onProgress: (turn) => bar.draw(turn) });
    return { result, breaches, front: "optimum" in plant ? [] : await session.front() };
  } finally {
    bar.end();
  }
}
