import { z } from "zod";
import { LIMITS } from "../limits.js";
import { METHODS } from "../methods/table.js";
import { Budget, Formula, Label, Length, Name, Setting } from "./basics.js";

export const Parameter = z
  .strictObject({
    name: Name,
    min: Setting.optional().describe("Hard lower bound. Equal to `max`, it holds the knob still."),
    max: Setting.optional().describe("Hard upper bound."),
    start: Setting.optional().describe("Where the rig stands. Left out, a point well inside."),
    step: Length.optional().describe("Only min + k·step is proposed. 1 makes an integer."),
    scale: z.enum(["linear", "log"]).default("linear"),
    maxMove: Length.optional().describe("The most that it changes from one point to the next."),
    unit: Label.optional().describe("For display."),
  })
  .meta({ id: "Parameter" });

const [firstMethod, ...otherMethods] = Object.values(METHODS).map((method) => method.options);

export interface MethodOptions {
  name: string;
  [option: string]: unknown;
}

const MethodOptions = z
  .discriminatedUnion("name", [firstMethod, ...otherMethods])
  .meta({ id: "Method" }) as unknown as z.ZodType<MethodOptions, MethodOptions>;

const Constraints = z
  .array(Formula)
  .max(LIMITS.constraints)
  .describe("Hard rules, such as `10 <= x + y <= 15`. No point or estimate ever breaks one.");

const SoftConstraints = z
  .array(Formula)
  .max(LIMITS.softConstraints)
  .describe("Limits on parameters and outputs that the answer keeps, but the search may break.");

export const NewSession = z
  .strictObject({
    name: Label.default(""),
    goal: z.enum(["minimize", "maximize"]).default("minimize"),
    parameters: z.array(Parameter).min(1).max(LIMITS.parameters),
    constraints: Constraints.default([]),
    outputs: z
      .array(Name)
      .max(LIMITS.outputs)
      .default([])
      .describe("Further quantities that every tell reports."),
    softConstraints: SoftConstraints.default([]),
    budget: Budget.optional().describe(
      "The most readings to take. Left out, it runs until stopped.",
    ),
    track: z.boolean().default(false).describe("The optimum moves: follow it, and never settle."),
    seed: z.int().optional().describe("The same seed and readings give the same points."),
    method: MethodOptions.default({ name: "auto" }),
  })
  .meta({
    id: "NewSession",
    examples: [
      {
        name: "flow reactor",
        goal: "maximize",
        parameters: [
          { name: "feed", min: 4, max: 7, start: 5, unit: "kg/s" },
          { name: "temperature", min: 70, max: 100, start: 83, step: 0.1, unit: "°C" },
        ],
        constraints: ["temperature + 5*feed <= 125"],
        budget: 60,
      },
    ],
  });
export type NewSession = z.output<typeof NewSession>;

/** A spec as it is stored: its seed drawn and its start chosen. */
export type Spec = NewSession & { seed: number };

export const Change = z
  .strictObject({
    name: Label.optional(),
    parameters: z
      .array(Parameter.pick({ name: true, min: true, max: true, maxMove: true, unit: true }))
      .max(LIMITS.parameters)
      .optional()
      .describe("Only the parameters and fields that change."),
    constraints: Constraints.optional(),
    softConstraints: SoftConstraints.optional(),
    budget: Budget.nullable().optional().describe("Null lifts the budget."),
  })
  .meta({
    id: "Change",
    description: "What is left out stays. A list of constraints replaces the old list.",
    examples: [{ parameters: [{ name: "feed", max: 6 }], budget: 90 }],
  });
export type Change = z.output<typeof Change>;
