import { z } from "zod";
import { LIMITS } from "../limits.js";

export const DEFAULT_RIG = "default";

export const Setting = z.number().min(-LIMITS.magnitude).max(LIMITS.magnitude);
export const Length = z.number().positive().max(LIMITS.magnitude);
export const Label = z.string().max(LIMITS.nameLength);
export const Name = Label.min(1);
export const Note = z.string().max(LIMITS.noteLength);
export const Formula = z.string().min(1).max(LIMITS.formulaLength);
export const Budget = z.int().min(1);
export const Time = z.iso.datetime();

// An address would read these two names as steps along its path.
export const Rig = Name.regex(/^(?!\.\.?$)/, 'cannot be "." or "..". Choose another name').describe(
  `Which of several rigs this is. Left out, it is "${DEFAULT_RIG}".`,
);

/** What one knob is set to: a number, or the name of a choice. */
export const Level = z.union([Setting, Name]);
export type Level = z.output<typeof Level>;

export const Settings = z.record(z.string(), Level);
export type Settings = z.output<typeof Settings>;

export const Context = Settings.describe("The present value of context parameters, by name.");
export const BatchSize = z.int().min(1).max(LIMITS.batch);
export const Stderr = z.number().min(0).max(LIMITS.magnitude);

/** Null stands for a reading that gave no number. */
export const Value = z.number().nullable();
export const Outputs = z.record(z.string(), Value);

export const Cursor = z.int().min(0);
export const Next = Cursor.nullable().describe(
  "Pass it as `after` for the next page; null at the end.",
);
