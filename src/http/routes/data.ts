import { z } from "zod";
import { IterationPage, MeasurementPage, Overview, Session } from "../../schemas/replies.js";
import { Amendment } from "../../schemas/requests.js";
import type { Sessions } from "../../sessions/sessions.js";
import { PageQuery, PROBLEMS, SESSION, SessionId, type App } from "./shared.js";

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

  app.post(
    `${SESSION}/measurements/:point/amend`,
    {
      schema: {
        ...common,
        operationId: "amend",
        summary: "Correct a reading, or add an output that came late",
        description: "The log keeps the old one. It uses no budget, and the waiting points stay.",
        params: SessionId.extend({ point: z.int() }),
        body: Amendment,
        response: { 200: Session, ...PROBLEMS },
      },
    },
    ({ params, body }) => sessions.amend(params.id, params.point, body),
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
