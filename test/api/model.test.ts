import { expect, test } from "vitest";
import { Random } from "../../src/maths/random.js";
import { Lab } from "../support/lab.js";
import { METHOD_NAMES, specFor } from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();

/** Set MODEL_SEEDS for a longer search. */
const SEEDS = Number(process.env.MODEL_SEEDS ?? 1);
const runs = METHOD_NAMES.flatMap((method) =>
  Array.from({ length: SEEDS * ({ spsa: 4, auto: 2 }[method] ?? 1) }, (_, seed) => [method, seed]),
);

test.each(runs)("%s, seed %i: no rule is broken, and no reading lost", async (method, seed) => {
  const knob = seed % 2 ? {} : { maxMove: 1.5 };
  const more = { budget: 40, seed, knob, outputs: ["heat"], pauseUnless: ["heat <= 100"] };
  const spec = specFor(method, more);
  const random = new Random(seed, METHOD_NAMES.indexOf(method));
  const lab = new Lab(spec, await server.create(spec), random);
  const steps = method === "auto" ? 50 : 100;
  for (let step = 0; step < steps; step++) await lab.step(await lab.audit());
  await lab.audit();
  await server.restart();
  const byPoint = (rows) => rows.toSorted((a, b) => a.point - b.point);
  expect(byPoint(await lab.session.measurements())).toMatchObject(byPoint([...lab.log.values()]));
  expect(lab.used).toBeGreaterThan(10);
});
