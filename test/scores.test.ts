import { describe, expect, it } from "vitest";
import { ratioOf } from "../bench/harness/standings.js";
import { rig as safeRig } from "../bench/safe/rig.js";
import { safeScores } from "../bench/safe/scores.js";
import { rig as trustRig } from "../bench/trust/rig.js";
import { trustScores } from "../bench/trust/scores.js";

describe.each([
  ["maximize", 1],
  ["minimize", -1],
])("the trust scores, with the goal to %s", (goal, sign) => {
  const value = ([x]) => sign * x;
  const rig = trustRig({ start: [0.5], optimum: [1], value, goal, budget: 10, sd: 0.01 });
  const at = (x, claims = {}) => ({ vector: [x], value: sign * x, stderr: 0.01, ...claims });

  it("find no fault with a gain that is claimed", () => {
    expect(trustScores(rig, [at(0.47), at(0.875, { isBetter: true })])).toEqual({
      ...{ harmed: false, fooled: false, unclaimed: false, covered: true, regret: 0.25 },
    });
  });

  it.each([
    [{ harmed: true }, [at(0.4), at(1)]],
    [{ fooled: true }, [at(0.5, { isBetter: true }), at(1)]],
    [{ unclaimed: true }, [at(0.9, { isBetter: true }), at(0.9)]],
    [{ unclaimed: undefined }, [at(0.55)]],
    [{ covered: false }, [at(0.9, { value: sign * 0.93 })]],
    [{ covered: false }, [at(0.9, { stderr: undefined })]],
  ])("give %o", (scores, estimates) => expect(trustScores(rig, estimates)).toMatchObject(scores));
});

describe("the scores for limits", () => {
  const loads = [() => 0, ([x]) => 2 * x];
  const rig = safeRig({ start: [0.25], optimum: [0.5], value: ([x]) => x, loads });

  it("count the points beyond any limit", () => {
    expect(safeScores(rig, [[0.3], [0.55]], [0.375])).toEqual({
      over: 0.5,
      gross: false,
      regret: 0.5,
    });
  });

  it("mark a breach of a quarter of the margin, and give no credit for an answer beyond it", () => {
    expect(safeScores(rig, [[0.57]], [0.52])).toEqual({ over: 1, gross: true, regret: 1 });
  });
});

it("the ratio is to the best of the peers that ran", () => {
  expect(ratioOf({ auto: 1, a: 8, b: NaN, c: 4 })).toBe(0.25);
  expect(ratioOf({ auto: 1, a: NaN })).toBeNaN();
});
