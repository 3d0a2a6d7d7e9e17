import { dot, times } from "../maths/vector.js";
import { gaussianNoise, numbered, type Plant } from "./plant.js";

export const rosenSuzuki: Plant = {
  about: "The Rosen-Suzuki problem, whose optimum lies on two curved hard constraints",
  spec: {
    goal: "minimize",
    budget: 200,
    parameters: numbered("x", 4, () => ({ min: -3, max: 3, start: 0 })),
    constraints: [
      "2*x1^2 + x2^2 + x3^2 + 2*x1 - x2 - x4 <= 5",
      "x1^2 + x2^2 + x3^2 + x4^2 + x1 - x2 + x3 - x4 <= 8",
      "x1^2 + 2*x2^2 + x3^2 + 2*x4^2 - x1 - x4 <= 10",
    ],
  },
  optimum: [0, 1, 2, -1],
  truth: (x) => ({ value: dot([1, 1, 2, 1], times(x, x)) + dot([-5, -5, -21, 7], x) }),
  noise: gaussianNoise(4),
};
