import { pythonWith } from "../../scripts/python.mjs";
import type { Vector } from "../../src/maths/vector.js";
import { numbered } from "../../src/plants/plant.js";
import { PythonProcess } from "../harness/python.js";
import type { Trial } from "../harness/trial.js";

export const TITLES = [
  ...["sphere", "ellipsoid", "Rastrigin", "Büche-Rastrigin", "slope"],
  ...["attractive sector", "steps", "Rosenbrock", "rotated Rosenbrock"],
  ...["rotated ellipsoid", "discus", "bent cigar", "sharp ridge", "different powers"],
  ...["rotated Rastrigin", "Weierstrass", "Schaffer", "steep Schaffer", "Griewank-Rosenbrock"],
  ...["Schwefel", "101 peaks", "21 peaks", "Katsuura", "Lunacek"],
];

const SPEC: Trial["spec"] = {
  goal: "minimize",
  budget: 100,
  parameters: numbered("x", 5, () => ({ min: -5, max: 5, start: 0 })),
};

/** COCO's own code for the bbob functions, each less its least value. */
export class Bbob {
  private readonly python = new PythonProcess(
    pythonWith("coco", ["coco-experiment==2.8.2"]),
    new URL("functions.py", import.meta.url),
  );

  error(f: number, instance: number, x: Vector): Promise<number> {
    return this.python.exchange([f, instance, x]);
  }

  trial(f: number, instance: number): Trial {
    const measure = async (x: Vector) => ({ value: await this.error(f, instance, x) });
    return { name: `bbob-f${f}`, seed: instance, spec: SPEC, isClean: true, measure };
  }

  close(): void {
    this.python.close();
  }
}
