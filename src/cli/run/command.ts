import { InvalidArgumentError, type Command } from "commander";
import { parseSetting } from "../arguments.js";
import { addSourceOptions } from "../source.js";
import type { RunFlags } from "./run.js";

const HELP = `
Example:
  tuneloop run spec.yaml -- ./measure.sh

The program runs once for each point, with no shell between. It gets the point
in variables (TUNELOOP_X_feed for a knob named feed), and as one line of
JSON on standard input. Its last line of output is the reading: a number, or
JSON such as {"value": 71.3, "outputs": {"impurity": 0.07}}. A non-zero exit is
a failed reading. After Ctrl-C, the same command carries on.`;

/** Node's timers overflow after 24 days. */
const LONGEST_TIMEOUT = 2_000_000;

export function addRun(program: Command): void {
  addSourceOptions(program.command("run"))
    .description("tune anything that a program can measure")
    .usage("[options] <spec> -- <program> [arguments...]")
    .argument("<spec>", "a YAML or JSON file, or the id of a session to join")
    .argument("<program...>", "what measures one point")
    .option("--timeout <seconds>", "end a slower reading, and count it as failed", parseSeconds)
    .option("--rig <name>", "which of several rigs this is")
    .option("--new", "start a new session, even if this spec has one")
    .option("--move <command>", "what only sets the rig; it then ends up at the estimate")
    .option("--retreat", "with --move: go back to the start after a trip or Ctrl-C")
    .option("--at <knob=value>", "where the rig now stands; repeat it for more knobs", parseSetting)
    .option("--context <command>", "what prints the context knobs as JSON, before each point")
    .option("--terminal", "let the program prompt on this terminal, as ssh and sudo do")
    .addHelpText("after", HELP)
    .action(async (spec: string, command: string[], flags: RunFlags) => {
      const { run } = await import("./run.js");
      await run(spec, command, flags);
    });
}

function parseSeconds(text: string): number {
  if (Number(text) > 0 && Number(text) <= LONGEST_TIMEOUT) return Number(text);
  throw new InvalidArgumentError("Give a number of seconds, such as 30 or 0.5.");
}
