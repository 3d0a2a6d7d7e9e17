// `auto` with each of its parts switched off in turn: npm run bench:ablation [-- --help]
import { Argument, Command } from "commander";
import { deviation, mean, range, sum } from "../../src/maths/vector.js";
import type { Settings } from "../../src/methods/auto/settings.js";
import { NUMERIC_PLANTS } from "../../src/plants/catalogue.js";
import { measure, regret, type Plant } from "../../src/plants/plant.js";
import { Campaign } from "../../test/support/campaign.js";
import { draw } from "../harness/families.js";
import { fixed, meanOf, percent, printTable, rounded, type Row } from "../harness/table.js";
import { answerOf, noiseFor, type Recommendation, type Run } from "../harness/trial.js";
import { FAMILIES as SAFE_FAMILIES } from "../safe/families.js";
import { safeScores } from "../safe/scores.js";
import { FAMILIES } from "../trust/families.js";
import { trustScores } from "../trust/scores.js";
import { SAFE_VARIANTS, VARIANTS } from "./variants.js";

/** Larger rigs would take most of the time. */
const isSmall = ({ spec }: Plant): boolean => spec.parameters.length <= 6 && spec.budget <= 100;
const LEAST_REGRET = 1e-3;

const command = new Command()
  .addArgument(new Argument("[parts...]").choices(Object.keys({ ...VARIANTS, ...SAFE_VARIANTS })))
  .option("--seeds <count>", "runs of each family and plant", Number, 2)
  .parse();
const seeds = range(command.opts<{ seeds: number }>().seeds).map((k) => 2000 + k);
const isAsked = ([name]: [string, unknown]): boolean =>
  command.args.length === 0 || command.args.includes(name);

interface Case<Rig> {
  name: string;
  rig: Rig;
  seed: number;
}

const casesOf = <Rig extends Plant>(
  names: string[],
  rigOf: (name: string, seed: number) => Rig,
): Case<Rig>[] =>
  names
    .flatMap((name) => seeds.map((seed) => ({ name, seed, rig: rigOf(name, seed) })))
    .filter(({ rig }) => isSmall(rig));

/** On the sessions' own engine, since the API takes no settings. */
function runOf({ rig, seed }: Case<Plant>, settings: Partial<Settings>): Omit<Run, "seconds"> {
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

const short = casesOf(Object.keys(FAMILIES), (name, seed) => draw(FAMILIES, name, seed));
const plants = casesOf(Object.keys(NUMERIC_PLANTS), (name) => NUMERIC_PLANTS[name]);

function scoresOf(settings: Partial<Settings>) {
  const scores = [
    ...short.map((each) => ({
      ...each,
      ...trustScores(each.rig, runOf(each, settings).estimates),
    })),
    ...plants.map((each) => ({
      ...each,
      regret: regret(each.rig, answerOf(runOf(each, settings))),
    })),
  ];
  const logs = scores.flatMap(({ name, regret: missed }) =>
    missed === undefined ? [] : { name, log: Math.log(Math.max(LEAST_REGRET, missed)) },
  );
  const claims = scores.filter((each) => "harmed" in each);
  const misled = sum(claims.map(({ harmed, fooled }) => Number(harmed || fooled)));
  return { logs, misled, covered: meanOf(claims, "covered") };
}

function printParts(): void {
  const variants = Object.entries(VARIANTS).filter(isAsked);
  if (variants.length === 0) return;
  const whole = scoresOf({});
  const rows = variants.map(([part, settings]): Row => {
    const { logs, misled, covered } = scoresOf(settings);
    const gaps = logs.map(({ name, log }, i) => ({ name, gap: log - whole.logs[i].log }));
    const all = gaps.map(({ gap }) => gap);
    const [ratio, error] = [Math.exp(mean(all)), deviation(all) / Math.sqrt(all.length)];
    const [[worst, most]] = [...new Set(gaps.map(({ name }) => name))]
      .map((name) => [name, mean(gaps.filter((g) => g.name === name).map((g) => g.gap))] as const)
      .sort((a, b) => b[1] - a[1]);
    const row = [part, `${ratio.toFixed(2)} ± ${(ratio * error).toFixed(2)}`];
    row.push(`\`${worst}\`, ${rounded(Math.exp(most))}`, String(misled), percent(covered));
    console.error(row.join(", "));
    return row;
  });
  printTable([
    ["Switched off", "Regret, as a ratio", "Hurt most", `Misled, of ${short.length}`, "Covered"],
    ["nothing", 1, "", whole.misled, percent(whole.covered)],
    ...rows,
  ]);
}

function printSafeRules(): void {
  const variants = Object.entries(SAFE_VARIANTS).filter(isAsked);
  if (variants.length === 0) return;
  const cases = casesOf(Object.keys(SAFE_FAMILIES), (name, seed) =>
    draw(SAFE_FAMILIES, name, seed),
  );
  const rows = [["nothing", {}] as const, ...variants].map(([rule, settings]): Row => {
    const scores = cases.map((each) => {
      const run = runOf(each, settings);
      return safeScores(each.rig, run.points, answerOf(run));
    });
    const [over, gross] = [meanOf(scores, "over"), meanOf(scores, "gross")].map(percent);
    return [rule, cases.length, over, gross, fixed(meanOf(scores, "regret"))];
  });
  printTable([["Switched off", "Runs", "Over", "Gross", "Regret"], ...rows]);
}

printParts();
printSafeRules();
