import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { z } from "zod";
import * as replies from "../../src/schemas/replies.js";
import { bowl, METHOD_NAMES, specFor } from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();
let document;

beforeAll(async () => {
  document = (await server.http.get("/openapi.json")).body;
});

const resolved = (schema) =>
  schema.$ref ? document.components.schemas[schema.$ref.split("/").at(-1)] : schema;

test("openapi/openapi.json is up to date; `npm run openapi` rewrites it", () => {
  const file = new URL("../../openapi/openapi.json", import.meta.url);
  expect(JSON.parse(readFileSync(file, "utf8"))).toEqual(document);
});

test("every body has an example, and each runs as it stands on the example session", async () => {
  const bodies = Object.entries(document.paths).flatMap(([path, { post }]) =>
    Object.entries(post?.requestBody?.content ?? {}).map(([type, { schema }]) => ({
      ...{ path, type },
      example: resolved(schema).examples[0],
    })),
  );
  const run = async ({ path, type, example }, id = "") => {
    const reply = await server.http
      .post(path.replace("{id}", id).replace("{point}", "1"))
      .type(type)
      .send(example);
    expect(reply.ok, `${path}: ${reply.text}`).toBe(true);
    return reply.body;
  };
  const [creation, ...rest] = bodies;
  const { id } = await run(creation);
  // The model needs a few readings before it predicts.
  const measurements = [4, 5, 6].map((feed) => ({ x: { feed, temperature: 75 }, value: feed }));
  for (const body of rest) {
    if (body.path.endsWith("/predict"))
      await run({ ...body, path: "/v1/sessions/{id}/measurements", example: { measurements } }, id);
    await run(body, id);
  }
  expect((await server.http.get(`/v1/sessions/${id}`)).body).toMatchObject({ used: 1, stored: 6 });
});

test("Swagger UI loads everything from this server", async () => {
  const page = await server.http.get("/docs").expect(200);
  const links = [...page.text.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, link]) => link);
  expect(links.length).toBeGreaterThan(3);
  for (const link of links) {
    const url = new URL(link, `${server.url}/docs`);
    expect(url.origin).toBe(server.url);
    await server.http.get(url.pathname).expect(200);
  }
});

test.each(METHOD_NAMES)("%s's replies keep their schemas, with no field besides", async (name) => {
  const session = await server.create(specFor(name, { outputs: ["y"] }));
  const read = (x, { id }) => ({ value: id === 3 ? null : bowl(x), outputs: { y: 1 }, note: "n" });
  const bodies = {
    Turn: await session.run(read, { rounds: 15 }),
    Imported: await session.do("measurements", { measurements: { vector: [1, 1, 1], value: 1 } }),
    Session: await session.do("changes", { budget: 1000 }),
    SessionPage: (await server.http.get("/v1/sessions")).body,
    MeasurementPage: await session.read("measurements"),
    IterationPage: await session.read("iterations"),
    ChangeLog: await session.read("changes"),
    Problem: (await session.post("tell")).body,
  };
  for (const [schema, body] of Object.entries(bodies)) {
    expect(z.parse(replies[schema], body), schema).toEqual(body);
  }
});
