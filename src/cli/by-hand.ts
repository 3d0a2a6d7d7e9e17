// The commands for a campaign that no program runs: worksheets go out, and come back filled in.
import { readFileSync } from "node:fs";
import { InvalidArgumentError, type Command } from "commander";
import { Client, type AskOptions, type SheetOptions, type Turn } from "../client/index.js";
import { readNumber } from "../number.js";
import { decimalOption, parseSetting, parseWhole } from "./arguments.js";
import { EXIT, Exit } from "./exit.js";
import { print, printCsv, printJson, say } from "./print.js";
import { printSession } from "./show/session.js";
import {
  addSourceOptions,
  withServer,
  withSession,
  type AnySession,
  type Source,
} from "./source.js";

interface Flags extends Source, AskOptions, SheetOptions {
  json?: boolean;
  rig?: string;
  output?: Record<string, string>;
  stderr?: number;
  note?: string;
}

const RIG = ["--rig <name>", "which of several rigs this is"] as const;

export function addByHand(program: Command): void {
  const onSession = (name: string, description: string): Command =>
    addSourceOptions(program.command(name))
      .description(description)
      .argument("<id>", "the session's id, from `tuneloop list`");
  const withSheet = (command: Command): Command =>
    command
      .argument("<file>", "CSV, or an .xlsx workbook")
      .option("--value <title>", "the readings' column, if it has another title")
      .addOption(decimalOption())
      .option("--encoding <name>", "such as windows-1251");

  addSourceOptions(program.command("create"))
    .description("start a session to work on by hand, and print its id")
    .argument("<spec>", "a YAML or JSON file")
    .action(create);
  onSession("ask", "print the points to measure, as a worksheet")
    .option("--count <points>", "top the waiting points up to this many", parseWhole)
    .option("--context <knob=value>", "a context knob's present value; repeat it", parseSetting)
    .addOption(decimalOption())
    .option(...RIG)
    .action((id, flags) => withSession(id, flags, (session) => ask(session, flags)));
  withSheet(onSession("tell", "store the rows of a worksheet that are filled in"))
    .option(...RIG)
    .action((id, file, flags) => withSession(id, flags, (session) => tell(session, file, flags)));
  withSheet(onSession("import", "store readings that were taken outside the session")).action(
    (id, file, flags) => withSession(id, flags, (session) => importFile(session, file, flags)),
  );
  onSession("amend", "correct a reading, or fill in an output that came late")
    .argument("<point>", "the point's id", parseWhole)
    .option("--value <reading>", "the right value")
    .option("--output <name=value>", "the right value of an output; repeat it", parseSetting)
    .option("--stderr <number>", "the value's error bar", parseNumber)
    .option("--note <text>", "in place of the old note")
    .action((id, point, flags) =>
      withSession(id, flags, (session) => amend(session, point, flags)),
    );
}

async function create(file: string, flags: Flags): Promise<void> {
  const { readSpec, newSessionOf } = await import("./run/spec-file.js");
  const spec = newSessionOf(readSpec(file));
  await withServer(flags, async (server) => {
    const session = await new Client(server).create(spec);
    if (flags.json) printJson(await session.read());
    else print(session.id);
  });
}

async function ask(session: AnySession, flags: Flags): Promise<void> {
  const turn = await session.ask(flags);
  if (flags.json) return printJson(turn);
  if (turn.status !== "running") throw new Error(`No point waits. ${standingOf(turn)}`);
  printCsv(Buffer.from(await session.worksheet(flags)));
  say("Fill in the readings, and store them with `tuneloop tell`.");
}

async function tell(session: AnySession, file: string, flags: Flags): Promise<void> {
  const turn = await session.tellWorksheet(bytesOf(file), flags);
  if (flags.json) printJson(turn);
  else print(turn.message ?? "", standingOf(turn), turn.verdict.message);
}

async function importFile(session: AnySession, file: string, flags: Flags): Promise<void> {
  const imported = await session.importReadings(bytesOf(file), flags);
  if (flags.json) printJson(imported);
  else print(imported.message);
}

async function amend(session: AnySession, point: number, flags: Flags): Promise<void> {
  const { value, output: outputs, stderr, note } = flags;
  const amendment = { value, outputs, stderr, note };
  if (Object.values(amendment).every((given) => given === undefined)) {
    throw new Exit(EXIT.usage, "Give --value, --output, --stderr or --note.");
  }
  printSession(await session.amend(point, amendment), flags);
}

function standingOf({ status, reason, points }: Turn<unknown>): string {
  if (status === "running") return `Points waiting: ${points.length}.`;
  return `The session is ${status}. ${reason}`;
}

function bytesOf(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    throw new Error(`${file}: ${code === "ENOENT" ? "there is no such file." : message}`, {
      cause,
    });
  }
}

function parseNumber(text: string): number {
  const number = readNumber(text);
  if (typeof number === "number" && Number.isFinite(number)) return number;
  throw new InvalidArgumentError("Give a number, such as 0.5.");
}
