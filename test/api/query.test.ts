import { expect, test } from "vitest";
import { specFor } from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();

test("a misspelt field of a query is named in a header, with the nearest known one", async () => {
  const session = await server.create(specFor("spsa"));
  const reply = await session.post("ask?cuont=8").expect(200);
  expect(reply.body.points.length).toBeLessThan(8);
  expect(reply.headers.warning).toBe(
    String.raw`299 - "Ignored in the query: cuont. Did you mean \"count\"?"`,
  );
  expect((await session.post("ask?count=8").expect(200)).headers.warning).toBeUndefined();
});

test.each(["t=1700000000", "_=17", "0.3141", "nocache", "t=1&t=2", "%E6%B8%A9%0D%0A=1"])(
  "a cache buster such as ?%s changes no reply",
  async (query) => {
    const session = await server.create(specFor("spsa"));
    for (const path of ["/v1/sessions", session.path, `${session.path}/measurements`]) {
      const reply = await server.http.get(`${path}?${query}`).expect(200);
      expect(reply.body).toEqual((await server.http.get(path)).body);
      expect(reply.headers.warning).toMatch("Ignored in the query");
    }
  },
);
