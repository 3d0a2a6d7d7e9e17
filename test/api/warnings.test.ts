import { describe, expect, test } from "vitest";
import { bowl, METHOD_NAMES, noisy, specFor } from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();

async function warningsAfter(method, read) {
  const session = await server.create(specFor(method, { budget: method === "auto" ? 40 : 120 }));
  await session.run(read);
  return (await session.read()).warnings;
}

const only = (code, more = {}) => [{ code, message: expect.any(String), ...more }];

describe.each(METHOD_NAMES)("%s", (method) => {
  test("a healthy run raises no alarm", async () => {
    expect(await warningsAfter(method, noisy(bowl, 0.1))).toEqual([]);
  });

  test("readings that never change", async () => {
    expect(await warningsAfter(method, () => 0.1)).toEqual(only("constant"));
  });

  // Under a fixed total, a knob that the reading ignores still moves it, through the others.
  // `fdsa` seldom reads a centre, and so cannot always tell such a knob from a weak one at its best.
  if (method !== "allocation" && method !== "fdsa") {
    test("a knob with no effect", async () => {
      const read = noisy(([a, b]) => bowl([a, b, 2]), 0.02);
      expect(await warningsAfter(method, read)).toEqual(only("no-effect", { parameters: ["c"] }));
    });
  }

  test("an answer pressed against a bound", async () => {
    const read = noisy(([a, b, c]) => bowl([a, b, c + 8]), 0.02);
    expect(await warningsAfter(method, read)).toEqual(only("at-bound", { parameters: ["c"] }));
  });

  test("noise that swamps the signal", async () => {
    expect(await warningsAfter(method, noisy(bowl, 1000))).toEqual(only("noisy"));
  });

  test("a drifting baseline", async () => {
    const read = noisy((x, { id }) => bowl(x) + 0.25 * id, 0.05);
    expect(await warningsAfter(method, read)).toEqual(
      only("drift", { message: expect.stringMatching("higher") }),
    );
  });
});

describe.each(["spsa", "auto"])("%s raises no false alarm on", (method) => {
  test.each([
    ["a bowl with no noise", bowl],
    ["a quartic", (x) => bowl(x) ** 2],
    ["a peak", noisy((x) => -Math.exp(-bowl(x) / 50), 0.005)],
    ["a knob a tenth as strong", noisy(([a, b, c]) => bowl([a, b, 2]) + 0.1 * (c - 3) ** 2, 0.05)],
  ])("%s", async (_, read) => {
    expect(await warningsAfter(method, read)).toEqual([]);
  });
});

test("an instrument that sticks in mid-run", async () => {
  const warnings = await warningsAfter("spsa", (x, { id }) => (id > 100 ? 5 : bowl(x)));
  expect(warnings[0]).toEqual({ code: "constant", message: expect.stringMatching("stuck") });
});
