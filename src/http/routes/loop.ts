import { z } from "zod";
import { BatchSize, Rig } from "../../schemas/basics.js";
import { Turn } from "../../schemas/replies.js";
import { Ask, Tell } from "../../schemas/requests.js";
import type { Sessions } from "../../sessions/sessions.js";
import { tellWorksheet } from "../files/submit.js";
import { Upload } from "../reading/upload.js";
import { SheetQuery } from "./files.js";
import { PROBLEMS, SESSION, SessionId, type App } from "./shared.js";

const RigQuery = z.object({ rig: Rig.optional().describe("In place of `rig` in the body.") });

const common = {
  tags: ["Measuring"],
  params: SessionId,
  querystring: RigQuery,
  response: { 200: Turn, ...PROBLEMS },
};

export function addLoopRoutes(app: App, sessions: Sessions): void {
  app.post(
    `${SESSION}/ask`,
    {
      schema: {
        ...common,
        operationId: "ask",
        summary: "Get the points to measure",
        description: "Asking again gives the same points until they are told. No body is needed.",
        querystring: RigQuery.extend({
          count: BatchSize.optional().describe("In place of `count` in the body."),
        }),
        body: Ask,
      },
    },
    ({ params, query, body }) => sessions.ask(params.id, { ...query, ...body }),
  );

  app.post(
    `${SESSION}/tell`,
    {
      config: { takesFile: "sheet" },
      schema: {
        ...common,
        operationId: "tell",
        summary: "Record readings, and get the next points",
        description:
          "200 means that the readings are on disk. The same reading again is 200 and changes " +
          "nothing; a different one for that point is 409; an unknown point is 404. The " +
          "body may also be the worksheet, `points.csv`, filled in and saved as CSV or .xlsx.",
        querystring: common.querystring.extend(SheetQuery.shape),
        body: Tell,
      },
    },
    ({ params, query, body }) =>
      body instanceof Upload
        ? tellWorksheet(sessions, params.id, body.bytes, query)
        : sessions.tell(params.id, { rig: query.rig, ...body }),
  );
}
