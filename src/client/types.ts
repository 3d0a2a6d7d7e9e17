import type { z } from "zod";
import type * as replies from "../schemas/replies.js";
import type * as specs from "../schemas/spec.js";

export type { Estimate, Measurement, Point, Problem, Summary, Turn } from "../schemas/replies.js";

/** A session as the server reports it: its spec, estimate, warnings and diagnostics. */
export type SessionState = replies.Session;
export type Spec = z.input<typeof specs.NewSession>;
export type Parameter = z.input<typeof specs.Parameter>;
export type Change = z.input<typeof specs.Change>;

/** A value for each parameter, by name. */
export type Settings = Record<string, number>;

/** A number, or an instrument's own text for one. NaN, an infinity or null is a failed reading. */
export type Value = number | string | null;

export interface Reading {
  value?: Value;
  failed?: boolean;
  outputs?: Record<string, Value>;
  /** What the rig really set, where that differs. */
  applied?: Settings;
  note?: string;
}

export type Measure = (
  x: Settings,
  point: replies.Point,
) => Value | Reading | Promise<Value | Reading>;

/** The estimate that a session ended with. */
export interface Result extends replies.Estimate {
  /** The session's id. */
  session: string;
  used: number;
  reason: string | null;
}
