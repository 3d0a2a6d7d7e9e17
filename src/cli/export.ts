import type { Command } from "commander";
import { segment } from "../client/address.js";
import { Client, type ClientOptions } from "../client/index.js";
import { Transport } from "../client/transport.js";
import { printable, printJson } from "./print.js";
import { addSourceOptions, collect, withReader, type Source } from "./source.js";

export function addExport(program: Command): void {
  addSourceOptions(program.command("export"))
    .description("print every measurement of a session, as CSV")
    .argument("<id>", "the session's id, from `tuneloop list`")
    .action((id: string, flags: Source & { json?: boolean }) =>
      withReader(flags, (server) => (flags.json ? exportJson : exportCsv)(server, id)),
    );
}

async function exportJson(server: ClientOptions, id: string): Promise<void> {
  printJson({ measurements: await collect(new Client(server).session(id).measurements()) });
}

async function exportCsv(server: ClientOptions, id: string): Promise<void> {
  const path = `/v1/sessions/${segment(id, "id")}/measurements.csv`;
  const bytes = await new Transport(server).bytes("GET", path);
  // A file or a pipe gets the data exactly.
  const forTerminal = (): string =>
    new TextDecoder().decode(bytes).split("\r\n").map(printable).join("\n");
  process.stdout.write(process.stdout.isTTY ? forTerminal() : bytes);
}
