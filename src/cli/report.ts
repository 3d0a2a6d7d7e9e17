import { readFile, writeFile } from "node:fs/promises";
import type { Command } from "commander";
import { segment } from "../client/address.js";
import type { ClientOptions } from "../client/index.js";
import { Transport } from "../client/transport.js";
import { EXIT, Exit } from "./exit.js";
import { say } from "./print.js";
import { addSourceOptions, withReader, type Source } from "./source.js";

/** The dashboard's own renderer, which is built for the browser and so has no types here. */
interface Renderer {
  reportOf(
    routes: (route: string, body?: object) => Promise<unknown>,
    css: string,
  ): Promise<string>;
}

const DASHBOARD = new URL("../dashboard/", import.meta.url);

export function addReport(program: Command): void {
  addSourceOptions(program.command("report"))
    .description("write a session's report, as one self-contained HTML file")
    .argument("<id>", "the session's id, from `tuneloop list`")
    .option("-o, --out <file>", "where to write it (default: a pipe or >, else tuneloop-ID.html)")
    .action(async (id: string, flags: Source & { out?: string; json?: boolean }) => {
      if (flags.json) throw new Exit(EXIT.usage, "A report is HTML. For JSON, use show or export.");
      const html = await withReader(flags, (server) => render(server, id));
      if (!flags.out && !process.stdout.isTTY) return void process.stdout.write(html);
      const file = flags.out ?? `tuneloop-${id}.html`;
      await writeFile(file, html);
      say(`Wrote ${file}`);
    });
}

async function render(server: ClientOptions, id: string): Promise<string> {
  const renderer: Renderer = await import(new URL("report/report.js", DASHBOARD).href);
  const transport = new Transport(server);
  const session = `/v1/sessions/${segment(id, "id")}`;
  return renderer.reportOf(
    (route, body) =>
      transport.json(body ? "POST" : "GET", route ? `${session}/${route}` : session, { body }),
    await readFile(new URL("main.css", DASHBOARD), "utf8"),
  );
}
