import type { MixedSettings, Spec } from "../../src/client/index.js";
import { METHOD_NAMES, specFor } from "../../test/support/bowl.js";

/** Each has the output `waste`. Small budgets keep the model quick, and the sessions many. */
export type LabSpec = Spec<MixedSettings>;

const common = { outputs: ["waste"], budget: 24 };
const knob = (name: string, more = {}): LabSpec["parameters"][number] => ({
  ...{ name, min: 0, max: 10, start: 2 },
  ...more,
});

export const SPECS: LabSpec[] = [
  ...METHOD_NAMES.map((method) => specFor(method, common)),
  specFor("spsa", { ...common, batch: 8, budget: 80 }),
  {
    ...common,
    parameters: [
      { name: "solvent", choices: ["DMF", "THF", "water"] },
      { name: "hours", values: [1, 2, 4, 8] },
      knob("heat", { perBatch: true }),
    ],
    constraints: ['heat <= 6 if solvent == "THF"'],
    batch: 6,
  },
  {
    budget: common.budget,
    parameters: [knob("angle", { periodic: true }), knob("b")],
    objectives: [
      { name: "loss", goal: "minimize" },
      { name: "waste", target: 5 },
    ],
    batch: 4,
  },
  {
    ...common,
    parameters: [knob("a", { maxMove: 2 }), knob("b", { maxMove: 2 })],
    safeConstraints: ["waste <= 20"],
    pauseUnless: ["waste <= 99"],
  },
  { ...common, parameters: [knob("a"), knob("room", { context: true })] },
];
