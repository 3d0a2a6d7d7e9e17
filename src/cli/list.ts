import type { Command } from "commander";
import { Client, type Summary } from "../client/index.js";
import { expectedValue, print, printJson, table, usage } from "./print.js";
import { addSourceOptions, collect, withReader, type Source } from "./source.js";

export function addList(program: Command): void {
  addSourceOptions(program.command("list"))
    .description("list the sessions, newest first")
    .action(async (flags: Source & { json?: boolean }) => {
      const sessions = await withReader(flags, (server) => collect(new Client(server).sessions()));
      if (flags.json) printJson({ sessions });
      else if (sessions.length === 0) print("There are no sessions.");
      else print(...table([TITLES, ...sessions.map(rowOf)]));
    });
}

const TITLES = ["ID", "STATUS", "READINGS", "ESTIMATE", "VERDICT", "CREATED", "NAME"];

function rowOf(session: Summary): string[] {
  const { id, status, estimate, verdict, createdAt, name } = session;
  const created = createdAt.replace(/\.\d+Z$/, "Z");
  return [id, status, usage(session), expectedValue(estimate), verdict.code, created, name];
}
