import { Random } from "../../src/maths/random.js";
import { Hazards } from "../../src/methods/parts/hazards.js";
import { problemOf } from "../../src/methods/problem.js";
import { methodNamed } from "../../src/methods/table.js";

/**
 * Runs a method against `read(x, used)` with no server or store, until the budget is spent.
 * `read` gives a number, `{ value, outputs }`, or null for a failed reading.
 * `watch` sees each round's probes, state and report.
 */
export function campaign(spec, read, watch = (_round) => {}) {
  const method = methodNamed(spec.method.name);
  const problem = problemOf({ seed: 0, ...spec, method: method.options.parse(spec.method) });
  const sign = spec.goal === "maximize" ? -1 : 1;
  method.validate(problem);
  let { state, report } = method.conclude(problem, method.start(problem));
  const outcomes = [];
  let failures = 0;
  for (let round = 0; outcomes.length < problem.budget && !report.halt; round++) {
    const left = problem.budget - outcomes.length;
    const proposed = method.propose(problem, state, {
      round,
      random: new Random(problem.seed, round),
      rig: "default",
      used: outcomes.length,
      left,
      pending: [],
      hazards: new Hazards(problem.space, failures > 1 ? outcomes.slice(-400) : []),
    });
    if (!proposed || proposed.probes.length > left) break;
    const readings = proposed.probes.map(({ x }) => {
      const time = outcomes.length;
      const seen = read(x, time);
      outcomes.push({ x, failed: seen === null });
      if (seen === null) {
        failures++;
        return null;
      }
      const outputs = problem.outputs.map((name) => seen.outputs[name]);
      const loss = sign * (seen.value ?? seen);
      return { point: time + 1, x, loss, outputs, time, rig: "default" };
    });
    const lesson = { plan: proposed.plan, readings, wasRetracted: false };
    const learnt = method.learn(problem, state, lesson);
    ({ state, report } = method.conclude(problem, learnt.state));
    watch({ probes: proposed.probes, step: learnt.step, state, report, used: outcomes.length });
  }
  return { problem, state, report, used: outcomes.length };
}
