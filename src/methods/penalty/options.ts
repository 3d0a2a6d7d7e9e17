import { z } from "zod";
import { LIMITS } from "../../limits.js";
import { badField } from "../../refusal.js";
import { count, quote } from "../../words.js";
import { descentFields, positive } from "../parts/options.js";
import type { Problem } from "../problem.js";
import type { Kind } from "./penalty-gradient.js";

export const options = z
  .strictObject({
    name: z
      .literal("penalty")
      .describe("SPSA with penalties (Wang and Spall), for `softConstraints`."),
    ...descentFields,
    penalty: z
      .enum(["quadratic", "lagrangian", "absolute"])
      .optional()
      .describe("The penalty function; `lagrangian` by default."),
    r: positive.optional().describe("Its strength, in r_k = r·k^eta. Calibrated if left out."),
    eta: z.number().min(0).max(2).optional().describe("See `r`: 0.1, or 0 for `absolute`."),
    M: positive.optional().describe("The cap on a Lagrange multiplier; 1,000 by default."),
    weights: z
      .array(positive)
      .max(10 * LIMITS.softConstraints)
      .optional()
      .describe("A factor on each soft comparison: 1 if `r` is given, else calibrated."),
  })
  .meta({ id: "PenaltyMethod" });

export type Options = z.infer<typeof options>;

export function withDefaults(given: Options): { penalty: Kind; eta: number; M: number } {
  const { penalty = "lagrangian", M = 1000, eta = penalty === "absolute" ? 0 : 0.1 } = given;
  return { penalty, eta, M };
}

export function validate({ soft, options: { weights } }: Problem<Options>): void {
  const equality = soft.find((rule) => rule.relation === "==");
  if (equality) {
    const cure =
      "Give a band, such as 0.99 <= y <= 1.01, or make it one of the hard `constraints`.";
    throw badField(
      equality.field,
      `${quote(equality.text)}: a penalty needs an inequality. ${cure}`,
    );
  }
  if (weights && weights.length !== soft.length) {
    const sizes = `has ${count(weights.length, "value")} for ${count(soft.length, "soft comparison")}`;
    throw badField("method.weights", `${sizes}. Give one for each, or leave it out.`);
  }
}
