import { Option, type Command } from "commander";
import { Client, type Destination, type MixedSettings } from "../../client/index.js";
import { parseSetting } from "../arguments.js";
import { print, printJson } from "../print.js";
import { addSourceOptions, withReader, type AnySession, type Source } from "../source.js";
import { describeAnalysis, describeFront, describePrediction, describeRoute } from "./answers.js";
import { printSession } from "./session.js";

interface Flags extends Source {
  json?: boolean;
  analysis?: boolean;
  front?: boolean;
  predict?: MixedSettings;
  route?: Destination;
  rig?: string;
}

const QUESTIONS = [
  new Option("--analysis", "how far each knob may stray, and how well the model predicts"),
  new Option("--front", "the trade-off between several objectives"),
  new Option(
    "--predict <knob=value>",
    "the reading to expect there; repeat it for more knobs",
  ).argParser(parseSetting),
  new Option("--route <to>", "the stops from where the rig stands").choices([
    "start",
    "estimate",
    "best",
  ]),
];

export function addShow(program: Command): void {
  const command = addSourceOptions(program.command("show"))
    .description("show a session's verdict and estimate, or ask its model")
    .argument("<id>", "the session's id, from `tuneloop list`");
  for (const question of QUESTIONS) {
    const others = QUESTIONS.filter((other) => other !== question);
    command.addOption(question.conflicts(others.map((other) => other.name())));
  }
  command
    .option("--rig <name>", "whose route it is, where there are several rigs")
    .action((id: string, flags: Flags) =>
      withReader(flags, (server) => show(new Client(server).session(id, flags), flags)),
    );
}

async function show(session: AnySession, flags: Flags): Promise<void> {
  const answer = <Reply>(reply: Reply, describe: (reply: Reply) => string[]): void =>
    flags.json ? printJson(reply) : print(...describe(reply));
  if (flags.analysis) return answer(await session.analysis(), describeAnalysis);
  if (flags.front) return answer({ front: await session.front() }, describeFront);
  if (flags.route) return answer({ stops: await session.route(flags.route) }, describeRoute);
  if (!flags.predict) return printSession(await session.read(), flags);
  return answer({ predictions: await session.predict([flags.predict]) }, describePrediction);
}
