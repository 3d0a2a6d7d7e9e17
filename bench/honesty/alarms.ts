import {
  deviation,
  largest,
  mean,
  minus,
  range,
  rms,
  smallest,
  type Vector,
} from "../../src/maths/vector.js";
import { Warning } from "../../src/schemas/replies.js";
import { insightsOf } from "../../src/sessions/insights/insights.js";
import { Campaign } from "../../test/support/campaign.js";
import {
  bowl,
  bowlAbout,
  FAMILIES,
  HELD_OUT,
  inMiddle,
  peak,
  rigOf,
  withDrift,
  within,
  type Family,
  type Rig,
} from "./rigs.js";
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
  "near a bound"(random, p) {
    const optimum = inMiddle(random, p).with(0, within(random, 0.88, 0.97));
    return bowlAbout(random, optimum, inMiddle(random, p));
  },
  plateau(random, p) {
    const rig = peak(random, p);
    return rigOf({ ...rig, truth: (x) => Math.max(-0.9, rig.truth(x)) }, 0);
  },
};

/** A bowl whose heat rises on the way to its bottom, with the limit at a share of that way. */
const limited =
  (field: string, share: number): Family =>
  (random, p) => {
    const start = range(p).map(() => within(random, 0.1, 0.3));
    const optimum = range(p).map(() => within(random, 0.6, 0.8));
    const truth = (x: Vector): number =>
      (mean(x) - mean(start)) / (mean(optimum) - mean(start)) - share;
    const heat = { truth, noise: random.logUniform(0.003, 0.05) };
    const spec = { outputs: ["heat"], [field]: ["heat <= 0"] };
    return { ...bowlAbout(random, optimum, start), heat, spec };
  };

/** A peak that reads from 0 to −1, with a target. */
const aimedAt =
  (low: number, high: number): Family =>
  (random, p) => {
    const objectives = [{ name: "level", target: within(random, low, high) }];
    return { ...peak(random, p), spec: { objectives } };
  };

/** Sound rigs with more in their spec, which not every method takes. */
export const SOUND_WITH_LIMITS: Record<string, Family> = {
  "soft limit": limited("softConstraints", 0.6),
  "safe limit": limited("safeConstraints", 0.6),
  target: aimedAt(-0.97, -0.75),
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
  saturates: [
    "constant",
    (random, p) => {
      const rig = peak(random, p);
      const error: Rig["error"] = (truth, t, each) =>
        Math.max(-0.75, truth + rig.error(truth, t, each)) - truth;
      return { ...rig, error };
    },
  ],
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
  "cannot keep a limit": ["soft-constraint", limited("softConstraints", -1)],
  "lacks an output": [
    "unmeasured",
    (random, p) => ({
      ...limited("softConstraints", 0.6)(random, p),
      heat: { truth: () => null, noise: 0 },
    }),
  ],
  "aims too high": ["unreachable", aimedAt(-2, -1.3)],
};

const LOOKS = 8;
const CODES = Warning.shape.code.options;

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

function isTrue({ code, parameters = [] }: Warning, rig: Rig, run: Campaign): boolean {
  const { truth, noise, heat } = rig;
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
    case "soft-constraint":
    case "safe-constraint":
      return heat!.truth(x)! > 0;
    default:
      return false;
  }
}

export function endsWith(code: string, trial: Trial, seed: number): boolean {
  const { spec, read } = draw(trial, seed);
  return insightsInto(new Campaign(spec, read).run()).warnings.some((each) => each.code === code);
}
