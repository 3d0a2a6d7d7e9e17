import { z } from "zod";
import { Next, Outputs, Time, Value } from "./basics.js";
import { MeasurementState } from "./requests.js";
import { Change, NewSession } from "./spec.js";

const Vector = z.array(z.number()).readonly();
const Level = z.union([z.number(), z.string()]).describe("Text only for a choice.");
const Named = z.record(z.string(), Level);
const Goal = NewSession.shape.goal.unwrap();
const Role = z.enum(["plus", "minus", "centre"]);

const place = {
  x: Named,
  vector: Vector.describe("The same values, in the parameters' order; a choice by its index."),
};

const Expected = z.object({ value: z.number(), stderr: z.number() }).meta({ id: "Expected" });
const ExpectedOutputs = z
  .record(z.string(), Expected)
  .describe("Each objective and output, once known.");

export const Point = z.object({ id: z.int(), role: Role, ...place }).meta({ id: "Point" });
export type Point = z.output<typeof Point>;

export const Estimate = z
  .object({
    ...place,
    value: z.number().optional().describe("The reading to expect there, once known."),
    stderr: z.number().optional().describe("The standard error of `value`."),
    outputs: ExpectedOutputs.optional(),
  })
  .meta({ id: "Estimate", description: "The setting to use now." });
export type Estimate = z.output<typeof Estimate>;

export const Verdict = z
  .object({
    code: z.enum(["unknown", "no-gain", "better", "worse"]),
    message: z.string(),
    gain: z.number().optional().describe("Above 0 for an improvement, whatever the goal."),
    stderr: z.number().optional().describe("The standard error of `gain`."),
  })
  .meta({ id: "Verdict", description: "The estimate against the start." });
export type Verdict = z.output<typeof Verdict>;

export const Best = z
  .object({
    ...place,
    value: z.number().describe("The mean of its readings."),
    stderr: z.number().optional(),
    readings: z.int(),
  })
  .meta({ id: "Best", description: "The best setting that was really measured." });
export type Best = z.output<typeof Best>;

const PauseCause = z.enum(["request", "failures", "limit", "position", "fault"]);
export type PauseCause = z.output<typeof PauseCause>;

const standing = {
  status: z.enum(["running", "paused", "done"]),
  reason: z.string().nullable().describe("Why it is not running."),
  pausedBy: PauseCause.optional().describe(
    "The kind of a pause, or `limit` if it ended on a trip.",
  ),
  iteration: z.int().describe("The one under way, from 1; once done, the last."),
  used: z.int().describe("Readings told, failed and retracted ones included."),
  estimate: Estimate,
  verdict: Verdict,
};

export const Turn = z
  .object({
    ...standing,
    status: z
      .enum([...standing.status.options, "waiting"])
      .describe("`waiting`: other rigs hold the rest of the budget, so ask again later."),
    points: z.array(Point).describe("To be measured. Empty unless the status is `running`."),
    message: z.string().optional().describe("For a worksheet: what was made of it."),
    skipped: z
      .array(z.string())
      .optional()
      .describe("For a worksheet: columns that were not read."),
  })
  .meta({ id: "Turn" });
export type Turn = z.output<typeof Turn>;

export const Warning = z
  .object({
    code: z.enum([
      "constant",
      "no-effect",
      "at-bound",
      "noisy",
      "drift",
      "soft-constraint",
      "safe-constraint",
      "unmeasured",
      "unreachable",
    ]),
    message: z.string(),
    parameters: z.array(z.string()).optional(),
  })
  .meta({ id: "Warning" });
export type Warning = z.output<typeof Warning>;

export const SoftStatus = z
  .object({
    constraint: z.string(),
    value: Value.describe("By how much the estimate breaks it: 0 or less where it is kept."),
    kept: z.boolean().nullable().describe("Null until it is known."),
    stderr: z.number().optional(),
    multiplier: z.number().optional(),
  })
  .meta({ id: "SoftConstraintStatus", description: "One comparison; a chain has several." });
export type SoftStatus = z.output<typeof SoftStatus>;

export const SafeStatus = z
  .object({
    constraint: z.string(),
    margin: Value.describe("The room that the estimate leaves: below 0 where it is broken."),
    stderr: z.number().optional(),
    kept: z.boolean().nullable().describe("Null until it is known."),
    breaches: z.int().describe("Readings told so far that broke it."),
  })
  .meta({ id: "SafeConstraintStatus", description: "One comparison; a chain has several." });
export type SafeStatus = z.output<typeof SafeStatus>;

export const Diagnostics = z
  .object({
    noise: z.number().optional().describe("The standard deviation of one reading."),
    influence: z
      .record(z.string(), z.number())
      .optional()
      .describe("Each parameter's share of the changes in the reading."),
    startValue: z.number().optional().describe("The reading to expect at the start."),
    drift: z.number().optional().describe("How far the baseline has moved."),
    glitches: z.array(z.int()).readonly().optional().describe("Points lately set aside."),
    moreReadingsPay: z.boolean().optional().describe("Whether the answer is likely to improve."),
    softConstraints: z.array(SoftStatus),
    safeConstraints: z.array(SafeStatus).optional(),
    lyapunov: z.number().optional().describe("`fixed-gain`: the error's log change per iteration."),
    resets: z.int().optional().describe("Times that the iterate went back to the start."),
    truncations: z.int().optional().describe("`truncated`: times that it went to the anchor."),
  })
  .meta({ id: "Diagnostics" });
export type Diagnostics = z.output<typeof Diagnostics>;

const identity = {
  id: z.string(),
  version: z.int().describe("Grows with every write."),
  createdAt: Time,
  lastReadingAt: Time.nullable(),
  stored: z.int().describe("Measurements in the log, imported ones included."),
};

export const Session = z
  .object({
    ...identity,
    ...NewSession.shape,
    goal: Goal,
    seed: z.int(),
    ...standing,
    best: Best.optional(),
    warnings: z.array(Warning),
    diagnostics: Diagnostics,
    rigs: z.array(
      z.object({
        name: z.string(),
        position: Named.describe("Where it last measured."),
        unsure: z.boolean().optional().describe("True if, under `maxMove`, it may be elsewhere."),
        points: z.array(Point).describe("The points that it holds."),
        told: z.array(Point).optional().describe("The points of its batch that are told already."),
      }),
    ),
  })
  .meta({ id: "Session" });
export type Session = z.output<typeof Session>;

export const Summary = z
  .object({
    ...identity,
    name: z.string(),
    goal: Goal,
    objectives: NewSession.shape.objectives,
    budget: z.int().optional(),
    method: z.object({ name: z.string() }),
    ...standing,
  })
  .meta({ id: "Summary" });
export type Summary = z.output<typeof Summary>;

export const SessionPage = z
  .object({
    sessions: z.array(Summary.extend({ trend: Vector.describe("A few readings, oldest first.") })),
    next: Next,
  })
  .meta({ id: "SessionPage" });
export type SessionPage = z.output<typeof SessionPage>;

export const Measurement = z
  .object({
    seq: z.int().describe("Its place in the log, from 1. Poll with `after` set to the last one."),
    point: z.int(),
    iteration: z.int().describe("0 for imported data."),
    role: Role,
    rig: z.string().nullable(),
    ...place,
    asked: Named.optional().describe("The point as proposed, where `x` is what the rig applied."),
    applied: Named.optional().describe("The values that the rig set otherwise."),
    value: Value,
    outputs: Outputs,
    stderr: z.number().optional(),
    state: MeasurementState,
    note: z.string().optional(),
    at: Time,
    amendments: z
      .array(
        z.object({
          at: Time.describe("When it was amended."),
          value: Value,
          outputs: Outputs,
          stderr: z.number().optional(),
          note: z.string().optional(),
        }),
      )
      .optional()
      .describe("What it held before each amendment, oldest first."),
  })
  .meta({ id: "Measurement" });
export type Measurement = z.output<typeof Measurement>;

export const MeasurementPage = z
  .object({ measurements: z.array(Measurement), next: Next })
  .meta({ id: "MeasurementPage" });
export type MeasurementPage = z.output<typeof MeasurementPage>;

export const Iteration = z
  .object({
    iteration: z.int(),
    seq: z.int().describe("The length of the log when it ended."),
    centre: Vector,
    c: Vector.describe("Half-widths. On a log scale these, `gain` and `gradient` are in ln units."),
    delta: Vector,
    gain: Vector.optional(),
    gradient: Vector.optional(),
    estimate: Estimate,
  })
  .meta({ id: "Iteration" });
export type Iteration = z.output<typeof Iteration>;

export const IterationPage = z
  .object({ iterations: z.array(Iteration), next: Next })
  .meta({ id: "IterationPage" });
export type IterationPage = z.output<typeof IterationPage>;

export const Overview = z
  .object({
    measurements: z.array(Measurement),
    estimates: z.array(Iteration.pick({ iteration: true, seq: true, estimate: true })),
    thinned: z.boolean(),
  })
  .meta({
    id: "Overview",
    description: "A whole run at a size fit to plot. Thinning keeps each stretch's extremes.",
  });
export type Overview = z.output<typeof Overview>;

export const ChangeLog = z
  .object({ changes: z.array(z.object({ at: Time, used: z.int(), change: Change })) })
  .meta({ id: "ChangeLog" });
export type ChangeLog = z.output<typeof ChangeLog>;

export const Imported = z
  .object({
    imported: z.int(),
    outside: z.int().describe("Rows that break a hard rule. They are stored like the rest."),
    failed: z.int().describe("Rows with no value."),
    learnt: z.boolean().describe("False if the method only stores earlier data."),
    skipped: z.array(z.string()).optional().describe("Columns of the file that were not read."),
    waiting: z.array(z.int()).optional().describe("Points that rows match, and that still wait."),
    message: z.string(),
  })
  .meta({ id: "Imported" });
export type Imported = z.output<typeof Imported>;

export const Route = z
  .object({ stops: z.array(z.object(place)) })
  .meta({ id: "Route", description: "Each within one move of the last; the last is the goal." });
export type Route = z.output<typeof Route>;

export const Front = z
  .object({ front: z.array(z.object({ ...place, outputs: ExpectedOutputs })) })
  .meta({ id: "Front", description: "Settings of which none is beaten on every count." });
export type Front = z.output<typeof Front>;

const predicted = {
  ...Expected.shape,
  feasible: z.boolean().describe("Whether it keeps the hard rules."),
  safe: z.boolean().optional().describe("With safe limits: whether the search may go there."),
  guess: z.boolean().describe("No reading is near enough to say much."),
};

export const Predictions = z
  .object({ predictions: z.array(z.object({ ...predicted, outputs: ExpectedOutputs.optional() })) })
  .meta({ id: "Predictions" });
export type Predictions = z.output<typeof Predictions>;

export const Analysis = z
  .object({
    slices: z
      .array(
        z.object({ parameter: z.string(), points: z.array(z.object({ at: Level, ...predicted })) }),
      )
      .describe("The response along each parameter, through the estimate."),
    tolerances: z
      .array(z.object({ parameter: z.string(), low: z.number(), high: z.number() }))
      .describe("The values between which less than a tenth of the gain is lost."),
    crossValidation: z
      .array(
        z.object({
          point: z.int(),
          measured: z.number(),
          predicted: z.number(),
          stderr: z.number().describe("Of a new reading there, noise included."),
        }),
      )
      .readonly()
      .describe("Each reading, as predicted without itself."),
  })
  .meta({ id: "Analysis" });
export type Analysis = z.output<typeof Analysis>;

export const Problem = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string().describe("Names the field, and says what to do."),
    errors: z.array(z.object({ field: z.string(), message: z.string() })).optional(),
    nearest: Named.optional().describe("The nearest point that keeps the hard rules."),
  })
  .meta({ id: "Problem", description: "RFC 9457. The request changed nothing." });
export type Problem = z.output<typeof Problem>;
