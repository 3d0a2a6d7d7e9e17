import { z } from "zod";
import { LIMITS } from "../limits.js";
import {
  BatchSize,
  Context,
  Note,
  Outputs,
  Rig,
  Setting,
  Settings,
  Stderr,
  Value,
} from "./basics.js";

export const Ask = z
  .strictObject({
    rig: Rig.optional(),
    count: BatchSize.optional().describe("Tops the rig's waiting points up to this many."),
    context: Context.optional(),
  })
  .meta({ id: "Ask", examples: [{}] });
export type Ask = z.output<typeof Ask>;

const outcome = {
  value: Value.optional().describe("The reading. Null, NaN or an overload counts as failed."),
  failed: z.boolean().optional().describe("True in place of a value, when the reading failed."),
  outputs: Outputs.optional().describe("Each of the session's outputs, by name."),
  applied: Settings.optional().describe("What the rig really set, where that differs."),
  stderr: Stderr.optional().describe("The error bar of `value`: one standard error."),
  context: Context.optional(),
  note: Note.optional(),
};

export const Told = z
  .strictObject({
    point: z.int().describe("The id of the point that was measured."),
    ...outcome,
  })
  .meta({ id: "Reading" });
export type Told = z.output<typeof Told>;

export const Tell = Told.partial()
  .extend({
    measurements: z.array(Told).min(1).max(LIMITS.pageRows).optional(),
    rig: Rig.optional(),
  })
  .meta({
    id: "Tell",
    description: "One reading, or several under `measurements`: all are stored, or none.",
    examples: [{ point: 1, value: 71.3 }],
  });
export type Tell = z.output<typeof Tell>;

export const Amendment = z
  .strictObject({
    value: Value.optional().describe("The right reading. Null marks it as failed."),
    outputs: Outputs.optional().describe("Only those that change, or that came late."),
    stderr: Stderr.nullable().optional().describe("Null takes the error bar away."),
    note: Note.optional(),
  })
  .meta({ id: "Amendment", description: "What is left out stays.", examples: [{ value: 14.1 }] });
export type Amendment = z.output<typeof Amendment>;

export const Destination = z.enum(["start", "estimate", "best"]);
export type Destination = z.output<typeof Destination>;

export const Predict = z
  .strictObject({
    points: z
      .array(
        z.object({
          x: Settings.optional().describe("Parameters left out are as in the estimate."),
          vector: z.array(Setting).max(LIMITS.parameters).optional().describe("In place of `x`."),
        }),
      )
      .min(1)
      .max(LIMITS.predictions),
  })
  .meta({ id: "Predict", examples: [{ points: [{ x: { feed: 5.5 } }] }] });
export type Predict = z.output<typeof Predict>;

export const Resume = z
  .strictObject({
    at: Settings.optional().describe("Where the rig now stands, if something has moved it."),
    rig: Rig.optional(),
  })
  .meta({ id: "Resume", examples: [{}] });
export type Resume = z.output<typeof Resume>;

export const Position = z
  .strictObject({
    at: Settings.describe("Parameters left out have not moved."),
    rig: Rig.optional(),
    unsure: z.boolean().optional().describe("The rig may be there, or where it was before."),
  })
  .meta({ id: "Position", examples: [{ at: { feed: 5 } }] });
export type Position = z.output<typeof Position>;

export const MeasurementState = z.enum(["ok", "failed", "retracted", "imported"]);

/** Other fields are passed over, so that an exported measurement imports as it stands. */
export const EarlierReading = z
  .object({
    x: Settings.optional().describe("Every parameter, by name."),
    vector: z
      .array(Setting)
      .max(LIMITS.parameters)
      .optional()
      .describe("In place of `x`: the parameters in order."),
    ...outcome,
    state: MeasurementState.optional().describe("A failed or retracted row stays so."),
  })
  .meta({ id: "EarlierReading" });
export type EarlierReading = z.output<typeof EarlierReading>;

export const Import = z
  .object({ measurements: z.array(EarlierReading).min(1).max(LIMITS.importRows) })
  .meta({
    id: "Import",
    examples: [{ measurements: [{ x: { feed: 5.5, temperature: 80 }, value: 68.2 }] }],
  });
