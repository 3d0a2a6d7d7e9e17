// `auto` with each of its parts switched off in turn: npm run bench:ablation [-- --help]
import { Argument, Command } from "commander";
import { deviation, mean, range, sum, type Vector } from "../../src/maths/vector.js";
import type { Settings } from "../../src/methods/auto/settings.js";
import { draw } from "../harness/families.js";
import { fixed, meanOf, percent, printTable, rounded, type Row } from "../harness/table.js";
import { answerOf } from "../harness/trial.js";
import { FAMILIES as SAFE_FAMILIES } from "../safe/families.js";
import { safeScores } from "../safe/scores.js";
import { casesOf, logOf, rigsIn, runOf } from "./cases.js";
import { CLOSE_CALLS, SAFE_VARIANTS, together, VARIANTS } from "./variants.js";

const command = new Command()
  .addArgument(new Argument("[parts...]").choices(Object.keys({ ...VARIANTS, ...SAFE_VARIANTS })))
  .option("--seeds <count>", "runs of each family and plant", Number, 2)
  .option("--close-calls", "switch seven parts off in a factorial design instead")
  .parse();
const flags = command.opts<{ seeds: number; closeCalls?: boolean }>();
const scope = { seeds: range(flags.seeds).map((k) => 2000 + k), mostKnobs: 6 };
const isAsked = ([name]: [string, unknown]): boolean =>
  command.args.length === 0 || command.args.includes(name);

function ratioOf(logs: Vector): string {
  const [ratio, error] = [Math.exp(mean(logs)), deviation(logs) / Math.sqrt(logs.length)];
  return `${ratio.toFixed(2)} ± ${(ratio * error).toFixed(2)}`;
}

function scoresOf(settings: Partial<Settings>) {
  const scores = rigsIn(scope).map(({ name, score }) => ({ name, ...score(settings) }));
  const logs = scores.flatMap(({ name, regret }) =>
    regret === undefined ? [] : { name, log: logOf(regret) },
  );
  const claims = scores.filter((each) => "harmed" in each);
  const misled = sum(claims.map(({ harmed, fooled }) => Number(harmed || fooled)));
  return { logs, misled, claims: claims.length, covered: meanOf(claims, "covered") };
}

function printParts(): void {
  const variants = Object.entries(VARIANTS).filter(isAsked);
  if (variants.length === 0) return;
  const whole = scoresOf({});
  const rows = variants.map(([part, settings]): Row => {
    const { logs, misled, covered } = scoresOf(settings);
    const gaps = logs.map(({ name, log }, i) => ({ name, gap: log - whole.logs[i].log }));
    const [[worst, most]] = [...new Set(gaps.map(({ name }) => name))]
      .map((name) => [name, mean(gaps.filter((g) => g.name === name).map((g) => g.gap))] as const)
      .sort((a, b) => b[1] - a[1]);
    const row = [part, ratioOf(gaps.map(({ gap }) => gap))];
    row.push(`\`${worst}\`, ${rounded(Math.exp(most))}`, String(misled), percent(covered));
    console.error(row.join(", "));
    return row;
  });
  printTable([
    ["Switched off", "Regret, as a ratio", "Hurt most", `Misled, of ${whole.claims}`, "Covered"],
    ["nothing", 1, "", whole.misled, percent(whole.covered)],
    ...rows,
  ]);
}

function printSafeRules(): void {
  const variants = Object.entries(SAFE_VARIANTS).filter(isAsked);
  if (variants.length === 0) return;
  const cases = casesOf(scope, Object.keys(SAFE_FAMILIES), (name, seed) =>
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

/** Eight runs of a rig serve seven parts, each off in four of them: a two-level fractional factorial. */
function printCloseCalls(): void {
  const seeds = range(2 * flags.seeds).map((k) => 3000 + k);
  const rigs = seeds.flatMap((seed) => rigsIn({ seeds: [seed], mostKnobs: 8 }));
  const parity = (bits: number): number => sum([...bits.toString(2)].map(Number)) % 2;
  const effects = rigs.flatMap(({ score }, k) => {
    // Each rig has its own signs, so that no interaction always sides with the same part.
    const signs = (37 * k + 11) % 128;
    const isOff = (run: number, part: number): boolean =>
      parity(run & (part + 1)) !== ((signs >> part) & 1);
    const regrets = range(8).map(
      (run) => score(together(CLOSE_CALLS.filter((_, part) => isOff(run, part)))).regret,
    );
    if (regrets.includes(undefined)) return [];
    const effectOf = (part: number): number =>
      sum(regrets.map((regret, run) => (isOff(run, part) ? 1 : -1) * logOf(regret!))) / 4;
    return [range(CLOSE_CALLS.length).map(effectOf)];
  });
  printTable([
    ["Switched off", ...CLOSE_CALLS],
    ["Regret, as a ratio", ...CLOSE_CALLS.map((_, part) => ratioOf(effects.map((e) => e[part])))],
  ]);
}

if (flags.closeCalls) printCloseCalls();
else {
  printParts();
  printSafeRules();
}
