import type { Command } from "commander";
import { queryOf, segment } from "../client/address.js";
import { Client, type ClientOptions } from "../client/index.js";
import { Transport } from "../client/transport.js";
import { decimalOption } from "./arguments.js";
import { printCsv, printJson } from "./print.js";
import { addSourceOptions, collect, withReader, type Source } from "./source.js";

interface Flags extends Source {
  json?: boolean;
  decimal?: string;
}

export function addExport(program: Command): void {
  addSourceOptions(program.command("export"))
    .description("print every reading of a session, as CSV")
    .argument("<id>", "the session's id, from `tuneloop list`")
    .addOption(decimalOption())
    .action((id: string, flags: Flags) =>
      withReader(flags, (server) => exportSession(server, id, flags)),
    );
}

async function exportSession(
  server: ClientOptions,
  id: string,
  { json, decimal }: Flags,
): Promise<void> {
  const session = new Client(server).session(id);
  if (json) return printJson({ measurements: await collect(session.measurements()) });
  const path = `/v1/sessions/${segment(id, "id")}/measurements.csv${queryOf({ decimal })}`;
  printCsv(await new Transport(server).bytes("GET", path));
}
