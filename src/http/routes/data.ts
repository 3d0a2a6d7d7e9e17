import { Readable } from "node:stream";
import { z } from "zod";
import { LIMITS } from "../../limits.js";
import { Refusal } from "../../refusal.js";
import { Name } from "../../schemas/basics.js";
import {
  Imported,
  IterationPage,
  MeasurementPage,
  Overview,
  Session,
} from "../../schemas/replies.js";
import { Import, type EarlierReading } from "../../schemas/requests.js";
import type { Spec } from "../../schemas/spec.js";
import type { Sessions } from "../../sessions/sessions.js";
import { csvOf } from "../csv/export.js";
import { readCsv, type CsvOptions } from "../csv/import.js";
import { readJson } from "../reading/json.js";
import { validate } from "../reading/validate.js";
import { content, PageQuery, PROBLEMS, SESSION, SessionId, type App } from "./shared.js";

const common = { tags: ["Data"], params: SessionId };

export function addDataRoutes(app: App, sessions: Sessions): void {
  app.get(
    `${SESSION}/measurements`,
    {
      schema: {
        ...common,
        operationId: "listMeasurements",
        summary: "List measurements, oldest first",
        querystring: PageQuery,
        response: { 200: MeasurementPage, ...PROBLEMS },
      },
    },
    async ({ params, query }) => sessions.history(params.id).measurements(query),
  );

  app.get(
    `${SESSION}/measurements.csv`,
    {
      schema: {
        ...common,
        operationId: "exportMeasurements",
        summary: "Export every measurement as CSV",
        response: { 200: content("One row a measurement.", "text/csv", z.any()), ...PROBLEMS },
      },
    },
    async ({ params }, reply) => {
      const rows = Readable.from(csvOf(sessions.history(params.id)), { highWaterMark: 1 });
      reply.header("content-disposition", `attachment; filename="tuneloop-${params.id}.csv"`);
      return reply.type("text/csv; charset=utf-8").send(rows);
    },
  );

  app.post(
    `${SESSION}/measurements`,
    {
      bodyLimit: LIMITS.importBytes,
      config: { takesText: true },
      schema: {
        ...common,
        operationId: "importMeasurements",
        summary: "Import earlier data, as JSON or CSV",
        description:
          "All rows are stored, or none. They use no budget. A CSV file needs a column for each " +
          "parameter and one for the value; send it with `curl --data-binary @file.csv`.",
        querystring: z.object({
          value: Name.default("value").describe("CSV: the title of the readings' column."),
          decimal: z
            .enum(["point", "comma"])
            .optional()
            .describe("CSV: settles what `1,234` means."),
        }),
        response: { 200: Imported, ...PROBLEMS },
      },
    },
    async ({ params: { id }, query, body }) =>
      sessions.import(id, rowsIn(body as string, sessions.history(id).spec, query)),
  );

  app.post(
    `${SESSION}/measurements/:point/retract`,
    {
      schema: {
        ...common,
        operationId: "retract",
        summary: "Take a reading back",
        description: "It stays in the log, and loses its influence. Waiting points are withdrawn.",
        params: SessionId.extend({ point: z.int() }),
        response: { 200: Session, ...PROBLEMS },
      },
    },
    ({ params }) => sessions.retract(params.id, params.point),
  );

  app.get(
    `${SESSION}/iterations`,
    {
      schema: {
        ...common,
        operationId: "listIterations",
        summary: "List iterations: centre, c, Δ, gain, gradient and estimate",
        querystring: PageQuery,
        response: { 200: IterationPage, ...PROBLEMS },
      },
    },
    async ({ params, query }) => sessions.history(params.id).iterations(query),
  );

  app.get(
    `${SESSION}/overview`,
    {
      schema: {
        ...common,
        operationId: "overview",
        summary: "Get a whole run, thinned for plotting",
        response: { 200: Overview, ...PROBLEMS },
      },
    },
    async ({ params }) => sessions.history(params.id).overview(),
  );
}

function rowsIn(text: string, spec: Spec, options: CsvOptions): EarlierReading[] {
  const start = text.trimStart().slice(0, 200);
  if (start === "") throw new Refusal(422, "The body is empty. Send JSON, or a CSV file.");
  if (/^--.*\r\nContent-Disposition:/i.test(start)) {
    throw new Refusal(
      422,
      "The body is a multipart upload. Send the file with --data-binary @file.",
    );
  }
  // A CSV file's title may begin with a bracket, but not as a list of objects does.
  if (!/^('?\{|\[\s*[[{\]]|"\[?\{\\")/.test(start)) return readCsv(text, spec, options);
  const body = readJson(text) as object;
  const isBare = Array.isArray(body) || "x" in body || "vector" in body;
  return validate(Import, isBare ? { measurements: body } : body).measurements;
}
