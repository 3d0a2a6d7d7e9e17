import type { Vector } from "../maths/vector.js";
import { gaussianNoise, numbered, type Plant } from "./plant.js";

/** The product B of A → B → C after one minute at each temperature (Sadegh, 1997). */
function yieldOfB(temperatures: Vector): number {
  const feed = { a: 0.816, b: 0.226 };
  return temperatures.reduce(({ a, b }, kelvin) => {
    const forming = 0.534e11 * Math.exp(-9000 / kelvin);
    const decaying = 0.461e18 * Math.exp(-15000 / kelvin);
    const [aLeft, bLeft] = [Math.exp(-forming), Math.exp(-decaying)];
    return { a: a * aLeft, b: b * bLeft + (a * forming * (aLeft - bLeft)) / (decaying - forming) };
  }, feed).b;
}

export const reactor: Plant = {
  about: "Eight temperatures along a tubular reactor, set for the best yield",
  spec: {
    goal: "maximize",
    budget: 500,
    parameters: numbered("T", 8, (i) => ({ min: 335, max: 342, start: 342 - i, unit: "K" })),
  },
  optimum: [342, 342, 342, 340.77, 339.92, 339.28, 338.79, 338.39],
  truth: (x) => ({ value: yieldOfB(x) }),
  noise: gaussianNoise(0.0005),
};
