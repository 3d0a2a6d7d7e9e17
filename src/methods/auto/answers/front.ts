import { Random } from "../../../maths/random.js";
import { range, type Vector } from "../../../maths/vector.js";
import type { FrontPoint } from "../../questions.js";
import { Sampler } from "../candidates/sampler.js";
import { firstOutput } from "../data/outcomes.js";
import { BREACH, type Objective } from "../objective/objective.js";
import { nondominated, spreadOut } from "../objective/pareto.js";
import { lossOf, worstLossOf } from "../objective/utility.js";
import { measuredRange } from "../recommend/contenders.js";

const MOST_SHOWN = 50;
/** The front is refined as in an evolution strategy: so many generations, of so many settings each. */
const GENERATIONS = 12;
const BROOD = 120;

interface Candidate extends FrontPoint {
  /** By objective, scaled: the loss to expect, and the loss with its doubt counted against it. */
  readonly expected: Vector;
  readonly supported: Vector;
}

/**
 * The trade-offs that the readings support. A setting is judged by the model and not by its own reading,
 * and its doubt counts against it, so neither luck nor an extrapolation puts it on the front.
 */
export function frontOf(objective: Objective, estimate: Vector): FrontPoint[] {
  const { model, measured, gate } = objective;
  const { space, seed } = model.problem;
  const random = new Random(seed, -4);
  const sampler = new Sampler(model, random, measuredRange(objective), gate.safeSet);
  const supported = (each: Candidate): Vector => each.supported;
  const best = (all: readonly Candidate[]): Candidate[] =>
    spreadOut(nondominated(all, supported), 4 * MOST_SHOWN, supported);

  let front = best(candidatesAt(objective, [estimate, ...measured.settings]));
  for (let k = 0; k < GENERATIONS && front.length > 0; k++) {
    const parents = spreadOut(front, MOST_SHOWN, supported).map(({ x }) => space.toTheta(x));
    const brood = range(BROOD).map((n) => {
      const parent = random.pick(parents);
      return n % 2 === 0
        ? sampler.near(parent, random.logUniform(0.005, 0.15))
        : sampler.along(
            parent,
            parent,
            random.pick(parents),
            random.sign() * random.logUniform(0.03, 1),
          );
    });
    front = best([...front, ...candidatesAt(objective, sampler.feasible(brood))]);
  }
  const expected = (each: Candidate): Vector => each.expected;
  return spreadOut(nondominated(front, expected), MOST_SHOWN, expected)
    .sort((a, b) => a.expected[0] - b.expected[0])
    .map(({ x, outputs }) => ({ x, outputs }));
}

/** Those of the settings that could be an answer: they keep every rule and limit, and are within each `worst`. */
function candidatesAt(objective: Objective, settings: readonly Vector[]): Candidate[] {
  const { model, utility } = objective;
  const { objectives, ranges } = utility;
  const forecast = model.at(settings);
  return settings.flatMap((x, i) => {
    if (objective.meritAt(forecast, i).breach >= BREACH.feared) return [];
    const all = model.surrogates.map((_, o) => forecast.expected(o, i));
    const values = objectives.map((_, o) => all[o]?.value ?? NaN);
    if (objectives.some((each, o) => lossOf(each, values[o]) > worstLossOf(each))) return [];
    const expected = utility.scaled(values);
    const doubts = objectives.map((_, o) => (all[o]?.stderr ?? 0) / ranges[o]);
    const supported = expected.map((loss, o) => loss + model.settings.caution * doubts[o]);
    return [{ x, outputs: all.slice(firstOutput(model.problem)), expected, supported }];
  });
}
