import { z } from "zod";
import { LIMITS } from "../../limits.js";
import { badField } from "../../refusal.js";
import { count } from "../../words.js";
import type { Problem } from "../problem.js";

export const positive = z.number().min(1e-100).max(LIMITS.magnitude);
const byParameter = z.union([positive, z.array(positive).min(1).max(LIMITS.parameters)]);
const exponent = z.number().min(0).max(2);

/** The options of every gradient method. */
export const descentFields = {
  a: byParameter
    .optional()
    .describe("Step gain in a_k = a/(k+A)^alpha, or one per parameter. Calibrated if left out."),
  c: byParameter
    .optional()
    .describe("Half-width of a pair in c_k = c/k^gamma, or one per parameter. Chosen if left out."),
  A: z
    .number()
    .min(0)
    .max(1e9)
    .optional()
    .describe("Delays the fall of a_k: 0 if `a` is given, else a tenth of the iterations."),
  alpha: exponent.optional().describe("How fast a_k falls: 0.602, or 0 where gains are constant."),
  gamma: exponent.optional().describe("How fast c_k falls: 0.101, or 0 where gains are constant."),
  average: z.boolean().optional().describe("Makes the estimate the running mean of the iterates."),
  order: z
    .literal([2, 4, 6])
    .optional()
    .describe("Central differences on ±c (2, the default), also ±2c (4), and also ±3c (6)."),
  replicates: z.int().min(1).max(100).optional().describe("Readings per point; 1 by default."),
  steady: z
    .boolean()
    .optional()
    .describe(
      "Adapts the pace, caps wild steps, narrows pairs at a bound and smooths the estimate. " +
        "On if `a` is left out; off gives the paper's recursion exactly.",
    ),
};

export type DescentOptions = z.infer<z.ZodObject<typeof descentFields>> & { name: string };

export interface Decay {
  readonly alpha: number;
  readonly gamma: number;
}

export const SPALL_DECAY: Decay = { alpha: 0.602, gamma: 0.101 };
export const NO_DECAY: Decay = { alpha: 0, gamma: 0 };

/** The shared options whose defaults need no reading. */
export interface Settings extends Decay {
  readonly average: boolean;
  readonly order: number;
  readonly replicates: number;
  readonly steady: boolean;
}

export interface Defaults<Options> {
  readonly decay: Decay;
  /** Whether a gain of the method's own is left to calibration. */
  calibratesMore?(problem: Problem<Options>): boolean;
}

export function settingsOf<Options extends DescentOptions>(
  defaults: Defaults<Options>,
  problem: Problem<Options>,
): Settings {
  const { options } = problem;
  const { alpha = defaults.decay.alpha, gamma = defaults.decay.gamma } = options;
  const { average = false, order = 2, replicates = 1 } = options;
  const calibrates = options.a === undefined || (defaults.calibratesMore?.(problem) ?? false);
  return { alpha, gamma, average, order, replicates, steady: options.steady ?? calibrates };
}

export function checkLength({ space }: Problem, field: string, value: unknown): void {
  const p = space.axes.length;
  if (Array.isArray(value) && value.length !== p) {
    const sizes = `has ${count(value.length, "value")} for ${count(p, "parameter")}`;
    throw badField(`method.${field}`, `${sizes}. Give one for each, in their order.`);
  }
}

export function refuseSoftConstraints({ soft, options }: Problem<DescentOptions>): void {
  if (soft.length === 0) return;
  const cure = 'Use method "penalty" or "auto", or make them hard `constraints`.';
  throw badField("softConstraints", `method "${options.name}" cannot keep them. ${cure}`);
}

export function refuseTracking({ track, options }: Problem<DescentOptions>, why: string): void {
  if (!track) return;
  const cure = 'Use method "auto", or "fixed-gain" with its defaults.';
  throw badField("track", `method "${options.name}" settles, because ${why}. ${cure}`);
}
