import type { Settings } from "../../src/methods/auto/settings.js";
import { NUMERIC_PLANTS } from "../../src/plants/catalogue.js";
import { measure, regret, type Plant } from "../../src/plants/plant.js";
import { Campaign } from "../../test/support/campaign.js";
import { draw } from "../harness/families.js";
import { answerOf, noiseFor, type Recommendation, type Run } from "../harness/trial.js";
import { FAMILIES } from "../trust/families.js";
import { trustScores } from "../trust/scores.js";

export interface Case<Rig> {
  name: string;
  rig: Rig;
  seed: number;
}

/** Larger rigs would take most of the time. */
export interface Scope {
  seeds: number[];
  mostKnobs: number;
}

export const casesOf = <Rig extends Plant>(
  { seeds, mostKnobs }: Scope,
  names: string[],
  rigOf: (name: string, seed: number) => Rig,
): Case<Rig>[] =>
  names
    .flatMap((name) => seeds.map((seed) => ({ name, seed, rig: rigOf(name, seed) })))
    .filter(({ rig: { spec } }) => spec.parameters.length <= mostKnobs && spec.budget <= 100);

/** On the sessions' own engine, since the API takes no settings. */
export function runOf(
  { rig, seed }: Case<Plant>,
  settings: Partial<Settings>,
): Omit<Run, "seconds"> {
  const noise = noiseFor(seed);
  const read = (x: number[], used: number) => measure(rig, x, (used + 1) / rig.spec.budget, noise);
  const campaign = new Campaign({ ...rig.spec, seed, method: { name: "auto", settings } }, read);
  const estimates: Recommendation[] = [];
  campaign.run(Infinity, () => {
    const { used, estimate, verdict } = campaign.summary;
    estimates.push({ used, ...estimate, isBetter: verdict.code === "better" });
  });
  const points = campaign.outcomes.map(({ x }) => x);
  return { points, estimates };
}

export interface Scored {
  name: string;
  seed: number;
  /** Only the short runs are judged on what they claim. */
  score(settings: Partial<Settings>): Partial<ReturnType<typeof trustScores>>;
}

/** The short runs of `bench:trust`, and the demo plants. */
export function rigsIn(scope: Scope): Scored[] {
  const short = casesOf(scope, Object.keys(FAMILIES), (name, seed) => draw(FAMILIES, name, seed));
  const plants = casesOf(scope, Object.keys(NUMERIC_PLANTS), (name) => NUMERIC_PLANTS[name]);
  return [
    ...short.map((each): Scored => ({
      ...each,
      score: (settings) => trustScores(each.rig, runOf(each, settings).estimates),
    })),
    ...plants.map((each): Scored => ({
      ...each,
      score: (settings) => ({ regret: regret(each.rig, answerOf(runOf(each, settings))) }),
    })),
  ];
}

const LEAST_REGRET = 1e-3;

export const logOf = (missed: number): number => Math.log(Math.max(LEAST_REGRET, missed));
