#!/usr/bin/env node
import { Command } from "commander";
import { VERSION } from "../version.js";
import { addBackup } from "./backup.js";
import { addByHand } from "./by-hand.js";
import { addDemo } from "./demo/command.js";
import { EXIT, exitCodeOf } from "./exit.js";
import { addExport } from "./export.js";
import { addList } from "./list.js";
import { say } from "./print.js";
import { addReport } from "./report.js";
import { addRun } from "./run/command.js";
import { addServe } from "./serve.js";
import { addShare } from "./share.js";
import { addShow } from "./show/command.js";

const program = new Command("tuneloop")
  .description("Tunes real hardware from noisy readings, within hard rules.")
  .version(VERSION)
  .showHelpAfterError("Add --help for usage.")
  .addHelpText("after", "\nNew here? Try: tuneloop demo")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : EXIT.usage));

const TUNING = [addServe, addShare, addDemo, addRun, addByHand];
const READING = [addList, addShow, addExport, addReport, addBackup];
for (const add of [...TUNING, ...READING]) add(program);

// A reader that has seen enough, such as `head`, is no fault.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE" || stream === process.stderr) return;
    say(`The output could not be written: ${error.message}`);
    process.exitCode = EXIT.error;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  const { code, message } = error as NodeJS.ErrnoException;
  const cure = code === "EADDRINUSE" ? ". Stop what is using it, or choose another --port." : "";
  say(message + cure);
  process.exitCode = exitCodeOf(error);
}
