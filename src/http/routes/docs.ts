import swagger from "@fastify/swagger";
import swaggerUi from "@fastify/swagger-ui";
import { jsonSchemaTransform, jsonSchemaTransformObject } from "fastify-type-provider-zod";
import { VERSION } from "../../version.js";
import type { App } from "./shared.js";

const DESCRIPTION = `Tunes real hardware from noisy readings, and never proposes a point that breaks a hard rule.

1. **Start a session** with the ranges of your knobs, and note its \`id\`.
2. **Ask** for points, and measure each.
3. **Tell** the readings. The reply holds the next points, and the \`estimate\`: the setting to use now.

Bodies are read whatever their label: JSON or a form, with numbers as numbers or as text.`;

interface Operation {
  operationId: string;
  requestBody?: { required?: boolean; content: object };
}

interface Document {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, unknown> };
}

/** The spec at /openapi.json and Swagger UI at /docs. It must come before the routes that it lists. */
export async function addDocs(app: App): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: "3.1.0",
      info: { title: "Tuneloop", version: VERSION, description: DESCRIPTION },
      tags: ["Sessions", "Measuring", "Steering", "Data", "Asking the model", "Server"].map(
        (name) => ({ name }),
      ),
      components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } },
      security: [{}, { token: [] }],
    },
    transform: jsonSchemaTransform,
    transformObject: (input) => finished(jsonSchemaTransformObject(input) as Document) as object,
  });
  await app.register(swaggerUi, {
    routePrefix: "/docs",
    uiConfig: { tryItOutEnabled: true, defaultModelsExpandDepth: 0, validatorUrl: null },
    theme: {
      title: "Tuneloop API",
      css: [{ filename: "theme.css", content: ".topbar { display: none }" }],
    },
  });
  app.get("/openapi.json", { schema: { hide: true } }, async () => app.swagger());
}

function fileOf(example: string): object {
  return { "text/csv": { schema: { type: "string", examples: [example] } } };
}

/** Adds what a route's one schema cannot say, and drops the schemas that nothing refers to. */
function finished(document: Document): Document {
  for (const operation of Object.values(document.paths).flatMap((path) => Object.values(path))) {
    const { operationId, requestBody } = operation;
    if (requestBody && ["ask", "resume"].includes(operationId)) requestBody.required = false;
    if (requestBody && operationId === "tell") {
      Object.assign(requestBody.content, fileOf("point,value\n1,71.3\n"));
    }
    if (operationId !== "importMeasurements") continue;
    const content = {
      "application/json": { schema: { $ref: "#/components/schemas/ImportInput" } },
      ...fileOf("feed,temperature,value\n5.5,80,68.2\n"),
    };
    operation.requestBody = { required: true, content };
  }
  const { schemas } = document.components;
  const referencesIn = (part: unknown): string[] =>
    JSON.stringify(part).match(/(?<="#\/components\/schemas\/)\w+/g) ?? [];
  const used = new Set([...referencesIn(document.paths), "Summary"]);
  for (const name of used) for (const inner of referencesIn(schemas[name])) used.add(inner);
  document.components.schemas = Object.fromEntries(
    [...used].sort().map((name) => [name, schemas[name]]),
  );
  return document;
}
