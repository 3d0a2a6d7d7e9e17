import { z } from "zod";
import { LIMITS } from "../limits.js";
import { METHODS } from "../methods/table.js";
import {
  BatchSize,
  Budget,
  Formula,
  Label,
  Length,
  Level,
  Name,
  Setting,
  Stderr,
} from "./basics.js";

const Scale = z.enum(["linear", "log"]);
const Goal = z.enum(["minimize", "maximize"]);

export const Parameter = z
  .strictObject({
    name: Name,
    min: Setting.optional().describe("Hard lower bound. Equal to `max`, it holds the knob still."),
    max: Setting.optional().describe("Hard upper bound."),
    start: Level.optional().describe("Where the rig stands. Left out, a point well inside."),
    step: Length.optional().describe("Only min + k·step is proposed. 1 makes an integer."),
    scale: Scale.default("linear"),
    maxMove: Length.optional().describe("The most that it changes from one point to the next."),
    unit: Label.optional().describe("For display."),
    choices: z
      .array(Name)
      .min(1)
      .max(LIMITS.choices)
      .readonly()
      .optional()
      .describe("Names in no order. `x` holds the name, and `vector` its index from 0."),
    descriptors: z
      .record(z.string(), z.array(Setting).min(1).max(LIMITS.descriptors).readonly())
      .optional()
      .describe("Numbers that describe each choice, so that like choices inform each other."),
    values: z
      .array(Setting)
      .min(1)
      .max(LIMITS.choices)
      .readonly()
      .optional()
      .describe("Only these numbers."),
    periodic: z.boolean().optional().describe("`min` and `max` are the same place to the model."),
    perBatch: z.boolean().optional().describe("One value for all the points of a batch."),
    context: z.boolean().optional().describe("Observed and not set: `ask` and `tell` carry it."),
  })
  .meta({ id: "Parameter" });

export const Objective = z
  .strictObject({
    name: Name.describe("It is told in `outputs` under this name."),
    goal: Goal.optional(),
    target: Setting.optional().describe("In place of `goal`: the value to bring it to."),
    worst: Setting.optional().describe("The level beyond which a setting is of no interest."),
    weight: Stderr.optional().describe("Its say in the compromise. Left out, it is 1."),
    unit: Label.optional().describe("For display."),
  })
  .meta({ id: "Objective" });

const Objectives = z.array(Objective).min(1).max(LIMITS.objectives);

const StopWhen = z
  .strictObject({
    value: z.number().optional().describe("Done once the estimate is shown to be this good."),
    settled: z.boolean().optional().describe("Done once more readings are unlikely to pay."),
  })
  .meta({ id: "StopWhen" });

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

const Limits = z.array(Formula).max(LIMITS.softConstraints);

const SoftConstraints = Limits.describe(
  "Limits on parameters and outputs that the answer keeps, but the search may break.",
);

const SafeConstraints = Limits.describe(
  "Limits on parameters, outputs and `value` that the search keeps too, with high probability.",
);

const PauseUnless = Limits.describe(
  "Limits on parameters, outputs and `value`. A reading that breaks one pauses the session.",
);

export const NewSession = z
  .strictObject({
    name: Label.default(""),
    goal: Goal.optional().describe("Left out, `minimize`, or that of the first objective."),
    objectives: Objectives.optional().describe("In place of `goal`. `value` is the first."),
    parameters: z.array(Parameter).min(1).max(LIMITS.parameters),
    constraints: Constraints.default([]),
    outputs: z
      .array(Name)
      .max(LIMITS.outputs)
      .default([])
      .describe("Further quantities that every tell reports."),
    softConstraints: SoftConstraints.default([]),
    safeConstraints: SafeConstraints.optional(),
    pauseUnless: PauseUnless.optional(),
    noise: Stderr.optional().describe("The standard deviation of one reading, if it is known."),
    stopWhen: StopWhen.optional(),
    batch: BatchSize.optional().describe("How many points a rig gets at a time."),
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

/** A spec as it is stored: its goal settled, its seed drawn and its start chosen. */
export type Spec = NewSession & { goal: z.output<typeof Goal>; seed: number };

const ParameterChange = Parameter.extend({
  scale: Scale.optional(),
  was: Level.optional().describe("Adds a parameter: the value that it has had until now."),
}).meta({
  id: "ParameterChange",
  description:
    "Bounds, `maxMove`, `unit` and `values` are replaced, and `choices` appended. " +
    "The other fields are for a new parameter.",
});
export type ParameterChange = z.output<typeof ParameterChange>;

export const Change = z
  .strictObject({
    name: Label.optional(),
    parameters: z
      .array(ParameterChange)
      .max(LIMITS.parameters)
      .optional()
      .describe("Only the parameters and fields that change."),
    constraints: Constraints.optional(),
    softConstraints: SoftConstraints.optional(),
    safeConstraints: SafeConstraints.optional(),
    pauseUnless: PauseUnless.optional(),
    objectives: Objectives.optional().describe("By name: a new `weight`, `worst` or `unit`."),
    stopWhen: StopWhen.nullable().optional().describe("Null lifts it."),
    batch: BatchSize.nullable().optional().describe("Null leaves the number to the method."),
    budget: Budget.nullable().optional().describe("Null lifts the budget."),
  })
  .meta({
    id: "Change",
    description: "What is left out stays. A list of constraints replaces the old list.",
    examples: [{ parameters: [{ name: "feed", max: 6 }], budget: 90 }],
  });
export type Change = z.output<typeof Change>;
