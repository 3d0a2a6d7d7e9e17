#!/usr/bin/env node
import { Command } from "commander";
import { VERSION } from "../version.js";
import { addBackup } from "./backup.js";
import { addServe } from "./serve.js";

const program = new Command("tuneloop")
  .description("Tunes real hardware from noisy readings, within hard rules.")
  .version(VERSION)
  .showHelpAfterError("Add --help for usage.");

addServe(program);
addBackup(program);

try {
  await program.parseAsync();
} catch (error) {
  const { code, message } = error as NodeJS.ErrnoException;
  const cure = code === "EADDRINUSE" ? ". Stop what is using it, or choose another --port." : "";
  console.error(`tuneloop: ${message}${cure}`);
  process.exitCode = 1;
}
