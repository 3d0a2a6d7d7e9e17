// Plants that mix choices and numbers, and are measured a batch at a time.
import type { Vector } from "../maths/vector.js";
import { gaussianNoise, type Plant } from "./plant.js";

const LIGANDS = {
  PPh3: { activity: 0.25, bulk: 0.2, stableTo: 95 },
  dppf: { activity: 0.6, bulk: 0.45, stableTo: 115 },
  SPhos: { activity: 1.5, bulk: 0.65, stableTo: 80 },
  PCy3: { activity: 0.5, bulk: 0.5, stableTo: 70 },
  XPhos: { activity: 1.2, bulk: 0.9, stableTo: 100 },
  BINAP: { activity: 0.15, bulk: 0.6, stableTo: 120 },
};
const BASES = {
  Et3N: { strength: 0.15, needsPolarity: 0 },
  K3PO4: { strength: 0.65, needsPolarity: 0.5 },
  KOtBu: { strength: 1, needsPolarity: 0.15 },
  Na2CO3: { strength: 0.4, needsPolarity: 0.9 },
};
const POLARITIES = { toluene: 0.1, THF: 0.45, DMF: 0.8, ethanol: 1 };

/** Per cent of product after a night, while the catalyst dies and the base spoils the reagent. */
export function couplingYield([l, b, s, celsius, loading]: Vector): number {
  const ligand = Object.values(LIGANDS)[l];
  const base = Object.values(BASES)[b];
  const polarity = Object.values(POLARITIES)[s];
  const dissolved = 1 / (1 + Math.exp(6 * (base.needsPolarity - polarity)));
  const fit = Math.exp(-2.5 * (ligand.bulk + polarity - 1.2) ** 2);
  const lifetime = 1 / (1 + Math.exp((celsius - ligand.stableTo) / 7));
  const warmth = Math.exp((celsius - 70) / 22);
  const rate = 2.2 * ligand.activity * fit * base.strength * dissolved * loading ** 0.7 * warmth;
  const spoiling = 0.35 * base.strength ** 3 * (0.4 + polarity) * warmth;
  const total = rate * lifetime + spoiling;
  return (100 * rate * lifetime * -Math.expm1(-total)) / total;
}

export const ligands: Plant = {
  about: "Ligand, base, solvent and heat for a cross-coupling, six vials at a time; THF boils",
  spec: {
    goal: "maximize",
    budget: 60,
    batch: 6,
    parameters: [
      { name: "ligand", choices: Object.keys(LIGANDS), start: "PPh3" },
      { name: "base", choices: Object.keys(BASES), start: "Na2CO3" },
      { name: "solvent", choices: Object.keys(POLARITIES), start: "DMF" },
      { name: "temperature", min: 30, max: 120, step: 10, start: 80, unit: "°C" },
      { name: "catalyst", values: [0.5, 1, 2, 4], start: 1, unit: "mol%" },
    ],
    constraints: [
      'temperature <= 60 if solvent == "THF"',
      'temperature <= 70 if solvent == "ethanol"',
      'base != "KOtBu" if solvent == "DMF"',
    ],
  },
  optimum: [1, 1, 2, 100, 2],
  truth: (x) => ({ value: couplingYield(x) - 4 * x[4] }),
  noise: gaussianNoise(1.5),
};

const PRECIPITANTS = {
  "PEG 400": { power: 0.5, order: 0.55, bestPh: 7.5 },
  "PEG 3350": { power: 1.1, order: 1, bestPh: 6 },
  MPD: { power: 0.7, order: 0.35, bestPh: 5 },
  "ammonium sulfate": { power: 1.5, order: 0.7, bestPh: 8 },
  malonate: { power: 0.9, order: 0.6, bestPh: 6.5 },
};
const SALTS = {
  none: { screening: 0, contacts: 0.5 },
  NaCl: { screening: 0.3, contacts: 0.6 },
  MgCl2: { screening: 0.6, contacts: 1 },
  LiNO3: { screening: 0.2, contacts: 0.75 },
  KSCN: { screening: -0.3, contacts: 0.4 },
};

export const crystals: Plant = {
  about: "The size of a protein's crystals, eight drops at a time; most drops stay clear or cloud",
  spec: {
    goal: "maximize",
    budget: 64,
    batch: 8,
    parameters: [
      { name: "precipitant", choices: Object.keys(PRECIPITANTS), start: "malonate" },
      { name: "salt", choices: Object.keys(SALTS), start: "NaCl" },
      { name: "strength", min: 5, max: 40, step: 5, start: 15, unit: "%" },
      { name: "pH", min: 4.5, max: 9, step: 0.5, start: 7 },
    ],
    constraints: ['pH <= 8 if salt == "MgCl2"'],
  },
  optimum: [1, 2, 15, 6],
  truth([p, s, strength, ph]) {
    const { power, order, bestPh } = Object.values(PRECIPITANTS)[p];
    const { screening, contacts } = Object.values(SALTS)[s];
    const supersaturation = (power * strength) / 10 + screening - 0.2 * Math.abs(ph - 5.5);
    const window = Math.exp(-(((supersaturation - 2.2) / 0.7) ** 2));
    return { value: (300 * order * contacts * window) / (1 + ((ph - bestPh) / 1.5) ** 2) };
  },
  noise: (microns, random) => microns * (1 + 0.05 * random.normal()) + 2 * random.normal(),
};
