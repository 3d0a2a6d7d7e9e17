// `X` is the type of a session's settings. They are numbers unless a knob has choices.
import type { z } from "zod";
import type * as replies from "../schemas/replies.js";
import type * as specs from "../schemas/spec.js";

export type { Analysis, Imported, Verdict, Warning } from "../schemas/replies.js";
export type { Destination } from "../schemas/requests.js";

/** A value for each knob, by name. */
export type Settings = Record<string, number>;

/** Settings in which some may be the names of choices. */
export type MixedSettings = Record<string, number | string>;

/** Some of the knobs, by name. */
export type SomeOf<X> = Record<string, X[keyof X]>;

/** One of the server's types, with each setting in it narrowed to X. */
type With<X, T> = T extends object
  ? {
      [Key in keyof T]: Key extends "x" | "position" | "asked"
        ? X
        : Key extends "applied" | "nearest"
          ? SomeOf<X>
          : Key extends "start"
            ? X[keyof X]
            : With<X, T[Key]>;
    }
  : T;

export type Point<X = Settings> = With<X, replies.Point>;
export type Estimate<X = Settings> = With<X, replies.Estimate>;
export type Best<X = Settings> = With<X, replies.Best>;
export type Turn<X = Settings> = With<X, replies.Turn>;
export type Measurement<X = Settings> = With<X, replies.Measurement>;
export type Summary<X = Settings> = With<X, replies.Summary>;
export type Problem<X = Settings> = With<X, replies.Problem>;
export type Stop<X = Settings> = With<X, replies.Route["stops"][number]>;
export type FrontPoint<X = Settings> = With<X, replies.Front["front"][number]>;
export type Prediction = replies.Predictions["predictions"][number];

/** A session as the server reports it: its spec, estimate, verdict, warnings and diagnostics. */
export type SessionState<X = Settings> = With<X, replies.Session>;
export type Spec<X = Settings> = With<X, z.input<typeof specs.NewSession>>;
export type Parameter<X = Settings> = With<X, z.input<typeof specs.Parameter>>;
export type Objective = z.input<typeof specs.Objective>;
export type Change = z.input<typeof specs.Change>;

/** A number, or an instrument's own text for one. NaN, an infinity or null is a failed reading. */
export type Value = number | string | null;

export interface Reading<X = Settings> {
  value?: Value;
  failed?: boolean;
  /** Each objective and output, by name. Null stands for one that is to come later. */
  outputs?: Record<string, Value>;
  /** The error bar of `value`: one standard error. */
  stderr?: number;
  /** What the rig really set, where that differs. */
  applied?: SomeOf<X>;
  /** What the context knobs were during the reading. */
  context?: MixedSettings;
  note?: string;
}

/** A reading, and the id of the point that it is for. */
export type Told<X = Settings> = Reading<X> & { point: number };

/** A reading that was taken outside the session. */
export type EarlierReading<X = Settings> = Reading<X> & ({ x: X } | { vector: readonly number[] });

/** What is left out stays. A null `stderr` takes the error bar away. */
export type Amendment = Pick<Reading, "value" | "outputs" | "note"> & { stderr?: number | null };

export type Measure<X = Settings> = (
  x: X,
  point: Point<X>,
) => Value | Reading<X> | Promise<Value | Reading<X>>;

/** Sets the rig, and returns once it has got there. It takes no reading. */
export type Move<X = Settings> = (x: X, stop: Stop<X>) => unknown;

/** The estimate that a session ended with. */
export interface Result<X = Settings> extends Omit<replies.Estimate, "x"> {
  x: X;
  /** The session's id. */
  session: string;
  used: number;
  reason: string | null;
  verdict: replies.Verdict;
  /** The best setting that was really measured. */
  best?: Best<X>;
  warnings?: replies.Warning[];
  /** Given `move`: whether the rig now stands at `x`. */
  moved?: boolean;
}
