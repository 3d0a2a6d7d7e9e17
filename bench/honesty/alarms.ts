import {
  deviation,
  largest,
  minus,
  range,
  rms,
  smallest,
  type Vector,
} from "../../src/maths/vector.js";
import type { Warning } from "../../src/schemas/replies.js";
import { insightsOf } from "../../src/sessions/insights/insights.js";
import { Campaign } from "../../test/support/campaign.js";
import { bowl, FAMILIES, HELD_OUT, peak, rigOf, withDrift, type Family, type Rig } from "./rigs.js";
import { draw, type Scores, type Trial } from "./trial.js";

export const insightsInto = ({ log, session }: Campaign): ReturnType<typeof insightsOf> =>
  insightsOf({ after: log.measurementsAfter }, session);

const clean =
  (family: Family): Family =>
  (random, p) =>
    rigOf(family(random, p), 0);

/** Rigs in which nothing is broken. */
export const SOUND: Record<string, Family> = {
  ...Object.fromEntries(Object.entries(FAMILIES).filter(([name]) => !/drift|unplugged/.test(name))),
  ...HELD_OUT,
  "clean peak": clean(peak),
  "clean cusp": clean(HELD_OUT.cusp),
  "weak knob"(random, p) {
    const rig = bowl(random, p);
    const truth = (x: Vector): number => rig.truth(x.with(0, 0.5)) + 0.03 * (x[0] - 0.4) ** 2;
    return rigOf({ ...rig, truth }, 0.0005);
  },
  plateau(random, p) {
    const rig = peak(random, p);
    return rigOf({ ...rig, truth: (x) => Math.max(-0.9, rig.truth(x)) }, 0);
  },
};

/** From halfway on, the instrument shows what `instead` makes of its last sound reading. */
function failingHalfway(rig: Rig, instead: (last: number) => number): Rig {
  let last = 0;
  const error: Rig["error"] = (truth, t, random) => {
    if (t < 0.5) last = truth + rig.error(truth, t, random);
    return (t < 0.5 ? last : instead(last)) - truth;
  };
  return { ...rig, error };
}

/** Rigs that call for a warning, by its code. */
export const FAULTS: Record<string, [code: Warning["code"], family: Family]> = {
  "never changes": ["constant", clean(FAMILIES.unplugged)],
  sticks: ["constant", (random, p) => failingHalfway(peak(random, p), (last) => last)],
  "goes dark": ["constant", (random, p) => failingHalfway(peak(random, p), () => 0)],
  "only noise": ["noisy", FAMILIES.unplugged],
  "idle knob": [
    "no-effect",
    (random, p) => {
      const rig = bowl(random, p);
      const truth = (x: Vector): number => rig.truth(x.with(0, 0.5));
      return rigOf({ ...rig, truth }, 0.002 * truth(rig.start));
    },
  ],
  "beyond a bound": ["at-bound", FAMILIES.pressed],
  drifts: ["drift", (random, p) => withDrift(peak(random, p), 40 * random.sign())],
};

const LOOKS = 8;
const CODES = ["constant", "noisy", "no-effect", "at-bound", "drift"];

/** For each code, whether it was ever shown on a sound rig when it was not true. */
export function falseAlarms(trial: Trial, seed: number): Scores {
  const { rig, spec, read } = draw(trial, seed);
  const run = new Campaign(spec, read);
  const raised = new Set<string>();
  let looks = 0;
  run.run(Infinity, ({ used }) => {
    if (used < ((looks + 1) * run.problem.budget) / LOOKS) return;
    looks++;
    for (const warning of insightsInto(run).warnings) {
      if (!isTrue(warning, rig, run)) raised.add(warning.code);
    }
  });
  return Object.fromEntries(CODES.map((code) => [code, raised.has(code)]));
}

function isTrue({ code, parameters = [] }: Warning, { truth, noise }: Rig, run: Campaign): boolean {
  const { x } = run.report;
  const knobs = parameters.map((name) => run.problem.space.names.indexOf(name));
  switch (code) {
    case "noisy": {
      const truths = run.outcomes.map((outcome) => truth(outcome.x));
      const values = run.log.measurements.map((row: { value: number }) => row.value);
      return deviation(truths) <= 1.5 * rms(minus(values, truths));
    }
    case "no-effect":
      return knobs.every((i) => {
        const along = range(11).map((k) => truth(x.with(i, k / 10)));
        return largest(along) - smallest(along) <= 3 * noise;
      });
    case "at-bound":
      return knobs.every((i) => {
        const bound = Math.round(x[i]);
        return truth(x.with(i, 1.02 * bound - 0.01)) < truth(x.with(i, bound));
      });
    default:
      return false;
  }
}

export function endsWith(code: string, trial: Trial, seed: number): boolean {
  const { spec, read } = draw(trial, seed);
  return insightsInto(new Campaign(spec, read).run()).warnings.some((each) => each.code === code);
}
