import { Analysis, Front, Predictions } from "../../schemas/replies.js";
import { Predict } from "../../schemas/requests.js";
import type { Sessions } from "../../sessions/sessions.js";
import { PROBLEMS, SESSION, SessionId, type App } from "./shared.js";

const common = {
  tags: ["Asking the model"],
  params: SessionId,
  description:
    "For any method, and open to the read token. It changes nothing, and no rig waits for it. " +
    "Where no model can be had yet, or at that size, it is 409 with the reason.",
};

export function addModelRoutes(app: App, sessions: Sessions): void {
  app.post(
    `${SESSION}/predict`,
    {
      config: { onlyReads: true },
      schema: {
        ...common,
        operationId: "predict",
        summary: "Get the reading to expect at any settings",
        body: Predict,
        response: { 200: Predictions, ...PROBLEMS },
      },
    },
    ({ params, body }) => sessions.predict(params.id, body),
  );

  app.get(
    `${SESSION}/analysis`,
    {
      schema: {
        ...common,
        operationId: "analysis",
        summary: "Get the response along each knob, its tolerance, and a check of the model",
        response: { 200: Analysis, ...PROBLEMS },
      },
    },
    ({ params }) => sessions.analysis(params.id),
  );

  app.get(
    `${SESSION}/front`,
    {
      schema: {
        ...common,
        operationId: "front",
        summary: "Get the trade-off front of several objectives",
        response: { 200: Front, ...PROBLEMS },
      },
    },
    ({ params }) => sessions.front(params.id),
  );
}
