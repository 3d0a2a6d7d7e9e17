import { sum } from "../maths/vector.js";
import { gaussianNoise, numbered, type Plant } from "./plant.js";

const LOADS = [0.35, 0.45, 0.55, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95];

/** The rate at which an M/M/1 queue with this many slots turns arrivals away. */
function lossRate(load: number, slots: number): number {
  const chanceFull = ((1 - load) * load ** slots) / (1 - load ** (slots + 1));
  return load * chanceFull;
}

const parameters = numbered("slots", LOADS.length, () => ({ min: 0, max: 30, step: 1, start: 6 }));

export const buffers: Plant = {
  about: "Ten queues that share sixty buffer slots, set to lose the fewest arrivals",
  spec: {
    goal: "minimize",
    budget: 300,
    parameters,
    constraints: [parameters.map(({ name }) => name).join(" + ") + " == 60"],
  },
  optimum: [3, 4, 5, 5, 6, 6, 7, 8, 8, 8],
  truth: (x) => ({ value: sum(x.map((slots, i) => lossRate(LOADS[i], slots))) }),
  noise: gaussianNoise(0.01),
};
