import { sum, type Vector } from "../maths/vector.js";
import { gaussianNoise, type Observation, type Plant } from "./plant.js";

const GAS_CONSTANT = 8.314;

/** A rate constant, from its value at 60 °C and its activation energy in kJ/mol. */
const arrhenius = (at60: number, energy: number, celsius: number): number =>
  at60 * Math.exp(((energy * 1000) / GAS_CONSTANT) * (1 / 333.15 - 1 / (celsius + 273.15)));

/** A catalysed A → B, while B decays and A also goes to tar; all first order. */
function batchOutcome([celsius, minutes, catalyst, base]: Vector): {
  product: number;
  tar: number;
} {
  const wanted = arrhenius(0.05, 55, celsius) * catalyst ** 0.8 * (base / (0.6 + base));
  const side = arrhenius(0.0012, 80, celsius) * (1 + base ** 2);
  const decay = arrhenius(0.001, 70, celsius) * (1 + 0.8 * catalyst);
  const total = wanted + side;
  const product =
    (wanted * (Math.exp(-decay * minutes) - Math.exp(-total * minutes))) / (total - decay);
  return { product, tar: (side / total) * -Math.expm1(-total * minutes) };
}

const batchParameters: Plant["spec"]["parameters"] = [
  { name: "temperature", min: 30, max: 110, start: 95, step: 0.5, unit: "°C" },
  { name: "time", min: 2, max: 120, start: 60, scale: "log", unit: "min" },
  { name: "catalyst", min: 0.2, max: 5, start: 0.5, scale: "log", unit: "mol%" },
  { name: "base", min: 0.2, max: 3, start: 2, unit: "equiv" },
];

export const batch: Plant = {
  about: "Yield of a catalysed batch reaction, less the cost of its catalyst and its time",
  spec: { goal: "maximize", budget: 60, parameters: batchParameters },
  optimum: [60, 44.036, 2.2485, 1.3327],
  truth: (x) => ({ value: 100 * batchOutcome(x).product - 3 * x[2] - 0.08 * x[1] }),
  noise: gaussianNoise(1),
};

function throughput(x: Vector): Observation {
  const { product, tar } = batchOutcome(x);
  return {
    value: (6000 * product) / (x[1] + 15),
    outputs: { tar: 100 * tar, yield: 100 * product },
  };
}

export const purity: Plant = {
  about: "Output per hour of the batch reaction, with measured limits on its tar and its yield",
  spec: {
    goal: "maximize",
    budget: 80,
    parameters: batchParameters.map((parameter, i) => ({
      ...parameter,
      start: [55, 60, 2, 0.8][i],
    })),
    outputs: ["tar", "yield"],
    softConstraints: ["tar <= 3", "yield >= 75"],
  },
  optimum: [86.5, 4.0537, 5, 0.78879],
  price: 40,
  outputNoise: 0.1,
  truth: throughput,
  noise: gaussianNoise(2),
};

const SOLVENTS = ["water", "ethanol", "acetone", "toluene", "hexane", "glycol"];

/** Hansen's parameters of each solvent (dispersion, polarity, hydrogen bonding), and its price. */
const HANSEN = [
  [15.5, 16, 42.3, 0],
  [15.8, 8.8, 19.4, 1],
  [15.5, 10.4, 7, 1.6],
  [18, 1.4, 2, 1.3],
  [14.9, 0, 0, 1.1],
  [17, 11, 26, 2],
];

export const blend: Plant = {
  about: "Six solvents blended to dissolve a resin cheaply; the shares sum to one",
  spec: {
    goal: "maximize",
    budget: 80,
    parameters: SOLVENTS.map((name, i) => ({ name, min: 0, max: 1, start: i === 0 ? 0.5 : 0.1 })),
    constraints: [`${SOLVENTS.join(" + ")} == 1`, "toluene + hexane <= 0.5"],
  },
  optimum: [0.13258, 0, 0.39652, 0.4709, 0, 0],
  truth(x) {
    const [d, p, h, price] = [0, 1, 2, 3].map((k) =>
      sum(x.map((share, i) => share * HANSEN[i][k])),
    );
    const distance = 4 * (d - 17.4) ** 2 + (p - 8) ** 2 + (h - 9) ** 2;
    return { value: 100 / (1 + distance / 60) - 10 * price };
  },
  noise: gaussianNoise(1.5),
};
