import { z } from "zod";
import { Rig } from "../../schemas/basics.js";
import { ChangeLog, Route, Session } from "../../schemas/replies.js";
import { Destination, Position, Resume } from "../../schemas/requests.js";
import { Change } from "../../schemas/spec.js";
import type { Sessions } from "../../sessions/sessions.js";
import { PROBLEMS, SESSION, SessionId, type App } from "./shared.js";

const common = { tags: ["Steering"], params: SessionId, response: { 200: Session, ...PROBLEMS } };

export function addControlRoutes(app: App, sessions: Sessions): void {
  app.post(
    `${SESSION}/pause`,
    { schema: { ...common, operationId: "pause", summary: "Hand out no points until resumed" } },
    ({ params }) => sessions.pause(params.id),
  );

  app.post(
    `${SESSION}/resume`,
    { schema: { ...common, operationId: "resume", summary: "Go on after a pause", body: Resume } },
    ({ params, body }) => sessions.resume(params.id, body),
  );

  app.post(
    `${SESSION}/stop`,
    { schema: { ...common, operationId: "stop", summary: "End the session for good" } },
    ({ params }) => sessions.stop(params.id),
  );

  app.post(
    `${SESSION}/changes`,
    {
      schema: {
        ...common,
        operationId: "change",
        summary: "Change the plan in mid-run",
        description: "What was learnt stays. Waiting points that no longer fit are withdrawn.",
        body: Change,
      },
    },
    ({ params, body }) => sessions.change(params.id, body),
  );

  app.get(
    `${SESSION}/changes`,
    {
      schema: {
        ...common,
        operationId: "listChanges",
        summary: "List the changes made, with their times",
        response: { 200: ChangeLog, ...PROBLEMS },
      },
    },
    async ({ params }) => sessions.history(params.id).changes(),
  );

  app.post(
    `${SESSION}/position`,
    {
      schema: {
        ...common,
        operationId: "setPosition",
        summary: "Say where a rig stands",
        description: "It works in any status. Waiting points now out of reach are withdrawn.",
        body: Position,
      },
    },
    ({ params, body }) => sessions.locate(params.id, body),
  );

  app.get(
    `${SESSION}/route`,
    {
      schema: {
        ...common,
        operationId: "route",
        summary: "Get the way to the start, the estimate or the best setting",
        description:
          "It works in any status and changes nothing, so say where the rig has got to, with " +
          "`position`. With no way that keeps the rules, it is 409.",
        querystring: z.object({ to: Destination, rig: Rig.optional() }),
        response: { 200: Route, ...PROBLEMS },
      },
    },
    ({ params, query }) => sessions.route(params.id, query),
  );

  app.delete(
    `${SESSION}/rigs/:rig`,
    {
      schema: {
        ...common,
        operationId: "releaseRig",
        summary: "Withdraw the points that a dead rig holds",
        params: SessionId.extend({ rig: z.string() }),
      },
    },
    ({ params }) => sessions.releaseRig(params.id, params.rig),
  );
}
