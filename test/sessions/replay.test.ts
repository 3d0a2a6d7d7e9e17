import { describe, expect, test } from "vitest";
import { advance } from "../../src/sessions/learning/advance.js";
import { Campaign } from "../support/campaign.js";
import { bowl, METHOD_NAMES, noisy, specFor } from "../support/problems.js";

const throughJson = (value) => JSON.parse(JSON.stringify(value));

/** Learns the log again, with no checkpoint from a reading on. */
function* relearnFrom(draft, seq) {
  draft.entries.voidFrom = seq;
  yield* advance(draft, { rebuild: true });
}

/** A session with something of everything in its past. */
function eventful(method) {
  const read = noisy(bowl, 0.3);
  const flaky = (x, used) => (used % 13 === 7 ? null : read(x));
  const run = new Campaign(specFor(method, { budget: 400 }), flaky, throughJson).run(5);
  run.import([1, 2, 3].map((a) => ({ x: [a, 3, 9 - a], value: bowl([a, 3, 9 - a]) })));
  run.ask("second");
  run.run(2).change({ parameters: [{ name: "b", max: 8 }] });
  if (run.held.has("second")) run.tell("second");
  run.run(3).retract(3).run(2).amend(run.log.measurements.at(-2).point, { value: 20 });
  if (method === "auto") {
    run.change({ parameters: [{ name: "d", min: 0, max: 1, was: 0.5 }], batch: 3 });
    run.read = (x) => read(x.slice(0, 3));
  }
  return run.run(method === "auto" ? 2 : 12);
}

describe.each(METHOD_NAMES)("%s", (method) => {
  test("a replay, from the beginning or from a checkpoint, gives the very state of life", () => {
    const run = eventful(method);
    const { state, report } = run;
    expect(run.log.checkpoints().length).toBeGreaterThan(0);
    for (const seq of [run.used + 100, 0]) {
      run.command(relearnFrom, seq);
      expect(run.state).toEqual(state);
      expect(run.report).toEqual(report);
    }
  });

  test("an amended reading gives the state that the right one would have", () => {
    const [right, slipped] = [0, 1].map(() => new Campaign(specFor(method), bowl).run(9));
    const { point, value } = slipped.log.measurements.at(-1);
    slipped.amend(point, { value: 10 * value + 500 });
    expect(slipped.state).not.toEqual(right.state);
    slipped.amend(point, { value });
    expect(slipped.report.x).toEqual(right.report.x);
  });

  test("a state of an earlier version is learnt again from the log", () => {
    const [current, old] = [0, 1].map(() => new Campaign(specFor(method), bowl).run(4));
    old.session = { ...old.session, state: { version: 0, strategy: old.state.strategy } };
    expect(old.run(1).state).toEqual(current.run(1).state);
  });
});

const knobs = (count) =>
  Array.from({ length: count }, (_, i) => ({ name: `x${i}`, min: 0, max: 10, start: 2 }));
const wideBowl = (x) => x.reduce((total, value) => total + (value - 6) ** 2, 0);

test("with many knobs, a replay of the sweeps gives the very state of life", () => {
  const read = noisy(wideBowl, 0.3);
  const flaky = (x, used) => (used % 31 === 7 ? null : read(x));
  const run = new Campaign({ parameters: knobs(45), budget: 2000 }, flaky, throughJson).run(40);
  run.change({ parameters: [{ name: "x1", max: 4 }] }).run(60);
  const { state } = run.retract(5).run(60);
  expect(state.strategy).toBe("sweep");
  run.command(relearnFrom, 0);
  expect(run.state).toEqual(state);
});

test("a change that calls for another strategy learns the whole log under it", () => {
  const run = new Campaign({ parameters: knobs(45), budget: 2000 }, wideBowl).run(8);
  const held = knobs(42).map(({ name }) => ({ name, min: 2, max: 2 }));
  expect(run.state.strategy).toBe("sweep");
  expect(run.change({ parameters: held }).state).toMatchObject({
    strategy: "model",
    seen: run.used,
  });
  expect(run.change({ parameters: knobs(45) }).run(2).state.strategy).toBe("sweep");
});

test("correcting a recent reading learns as few rounds again in a long log as in a short one", () => {
  const relearnt = (rounds) => {
    const run = new Campaign(specFor("spsa"), noisy(bowl, 0.1)).run(rounds);
    const { roundsAfter } = run.log;
    const read = new Set();
    run.log.roundsAfter = (...page) => roundsAfter(...page).filter((round) => read.add(round));
    run.amend(run.used - 4, { value: 1 });
    return read.size;
  };
  expect([250, 1000].map(relearnt).map((rounds) => rounds > 0 && rounds <= 12)).toEqual([
    true,
    true,
  ]);
});
