import type { Command } from "commander";
import { Client, type SessionState } from "../client/index.js";
import { expectedValue, print, printJson, table, usage } from "./print.js";
import { addSourceOptions, withReader, type Source } from "./source.js";

export function addShow(program: Command): void {
  addSourceOptions(program.command("show"))
    .description("show a session's status, and the best setting so far")
    .argument("<id>", "the session's id, from `tuneloop list`")
    .action(async (id: string, flags: Source & { json?: boolean }) => {
      const session = await withReader(flags, (server) => new Client(server).session(id).read());
      printSession(session, flags);
    });
}

export function printSession(session: SessionState, { json }: { json?: boolean }): void {
  if (json) return printJson(session);
  const { id, name, status, reason, goal, method, estimate, parameters, warnings } = session;
  const facts = [
    ["Session", `${id} ${name}`],
    ["Status", reason ? `${status}. ${reason}` : status],
    ["Goal", `${goal}, with ${method.name}`],
    ["Readings", usage(session)],
    ["Estimate", expectedValue(estimate)],
    ...session.constraints.map((formula) => ["Hard rule", formula]),
    ...session.softConstraints.map((formula) => ["Soft rule", formula]),
    ...warnings.map(({ message }) => ["Warning", message]),
  ];
  // In full, because a rounded setting may break a hard rule.
  const settings = parameters.map(({ name, unit, min, max }, i) =>
    [name, estimate.vector[i], unit, min, max].map((cell) => String(cell ?? "")),
  );
  print(...table(facts), "", ...table([["PARAMETER", "BEST", "UNIT", "MIN", "MAX"], ...settings]));
}
