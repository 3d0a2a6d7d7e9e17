import { Readable } from "node:stream";
import type { FastifyReply } from "fastify";
import { z } from "zod";
import { LIMITS } from "../../limits.js";
import { Refusal } from "../../refusal.js";
import { Name, Rig } from "../../schemas/basics.js";
import { Imported } from "../../schemas/replies.js";
import type { Sessions } from "../../sessions/sessions.js";
import { quote, suggest } from "../../words.js";
import { csvOf, worksheetOf } from "../files/export.js";
import { importFile } from "../files/submit.js";
import { dropUnits } from "../reading/units.js";
import { Upload } from "../reading/upload.js";
import { content, IdempotencyKey, PROBLEMS, SESSION, SessionId, type App } from "./shared.js";

const common = { tags: ["Data"], params: SessionId };

const Decimal = z.enum(["point", "comma"]).optional();

const Written = z.object({
  decimal: Decimal.describe("`comma` gives decimal commas, and semicolons between cells."),
});

export const SheetQuery = z.object({
  value: Name.optional().describe("A file: the title of the readings' column."),
  decimal: Decimal.describe("A file: settles what `1,234` means."),
  encoding: Name.optional().describe("A file: its encoding, such as `windows-1251`."),
});

export function addFileRoutes(app: App, sessions: Sessions): void {
  app.addHook("preValidation", async ({ params, body }) => {
    const { id } = params as { id?: string };
    if (id !== undefined) dropUnits(body, () => sessions.history(id).spec);
  });

  app.get(
    `${SESSION}/points.csv`,
    {
      schema: {
        ...common,
        operationId: "worksheet",
        summary: "Get the waiting points as a worksheet",
        description: "It hands out no points, so ask first. Fill it in, and send it to `tell`.",
        querystring: Written.extend({ rig: Rig.optional().describe("Left out, every rig's.") }),
        response: { 200: content("One row a point.", "text/csv", z.any()), ...PROBLEMS },
      },
    },
    async ({ params: { id }, query: { rig, decimal } }, reply) => {
      const session = sessions.read(id);
      const rigs = session.rigs.filter(({ name }) => name === (rig ?? name));
      if (rig !== undefined && rigs.length === 0) {
        const names = session.rigs.map(({ name }) => name);
        const cure = names.length > 0 ? suggest(rig, names) : "Ask for its points first.";
        throw new Refusal(404, `rig: there is no ${quote(rig)}. ${cure}`);
      }
      return sendCsv(reply, `${id}-points`, worksheetOf(session, rigs, decimal));
    },
  );

  app.get(
    `${SESSION}/measurements.csv`,
    {
      schema: {
        ...common,
        operationId: "exportMeasurements",
        summary: "Export every measurement as CSV",
        querystring: Written,
        response: { 200: content("One row a measurement.", "text/csv", z.any()), ...PROBLEMS },
      },
    },
    async ({ params: { id }, query }, reply) => {
      const pages = csvOf(sessions.history(id), query.decimal);
      return sendCsv(reply, id, Readable.from(pages, { highWaterMark: 1 }));
    },
  );

  app.post(
    `${SESSION}/measurements`,
    {
      bodyLimit: LIMITS.importBytes,
      config: { takesFile: "any" },
      schema: {
        ...common,
        operationId: "importMeasurements",
        summary: "Import earlier data, as JSON, CSV or .xlsx",
        description:
          "All rows are stored, or none. They use no budget. A file needs a column for each " +
          "parameter and one for the value; send it with `curl --data-binary @file.csv`.",
        headers: IdempotencyKey,
        querystring: SheetQuery,
        response: { 200: Imported, ...PROBLEMS },
      },
    },
    ({ params, query, body, headers }) => {
      const bytes = body instanceof Upload ? body.bytes : Buffer.alloc(0);
      return importFile(sessions, params.id, bytes, { ...query, key: headers["idempotency-key"] });
    },
  );
}

function sendCsv(reply: FastifyReply, name: string, csv: string | Readable): FastifyReply {
  reply.header("content-disposition", `attachment; filename="tuneloop-${name}.csv"`);
  return reply.type("text/csv; charset=utf-8").send(csv);
}
