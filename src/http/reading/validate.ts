import type { z } from "zod";
import { Refusal } from "../../refusal.js";
import { quote } from "../../words.js";
import { conform, MOST_ERRORS } from "./conform.js";

const KINDS: Record<string, string> = {
  number: "a number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  object: "an object",
  record: "an object",
};

/** The value as the schema's type, or a refusal that names each field at fault. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
): z.output<Schema> {
  const conformed = conform(schema, value);
  const result = schema.safeParse(conformed);
  if (result.success) return result.data;
  const errors = result.error.issues.slice(0, MOST_ERRORS).map((issue) => ({
    field: fieldOf(issue.path),
    message: explain(issue, valueAt(conformed, issue.path)),
  }));
  const detail = errors.slice(0, 3).map(({ field, message }) => `${field}: ${message}`);
  throw new Refusal(422, detail.join(" "), { errors });
}

function fieldOf(path: readonly PropertyKey[]): string {
  const parts = path.map((key) =>
    typeof key === "number" ? `[${key}]` : `.${String(key).slice(0, 80)}`,
  );
  return parts.join("").replace(/^\./, "") || "body";
}

function valueAt(root: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce(
    (value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key],
    root,
  );
}

function explain(issue: z.core.$ZodIssue, value: unknown): string {
  switch (issue.code) {
    case "invalid_type": {
      const kind = KINDS[issue.expected] ?? issue.expected;
      if (value === undefined) return `is missing. Give ${kind}.`;
      const isUnquoted = issue.expected === "string" && typeof value !== "object";
      return `must be ${kind}, not ${shown(value)}.${isUnquoted ? " Put it in quotes." : ""}`;
    }
    case "too_small":
      if (issue.origin === "array" || issue.origin === "string") return "must not be empty.";
      return `must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}.`;
    case "too_big":
      if (issue.origin === "string") {
        return `is longer than the limit of ${issue.maximum} characters.`;
      }
      return `must be ${issue.inclusive ? "at most" : "below"} ${issue.maximum}.`;
    case "invalid_value":
      return `must be ${issue.values.map(shown).join(" or ")}, not ${shown(value)}.`;
    case "invalid_union": {
      const [inner] = issue.errors[Array.isArray(value) ? issue.errors.length - 1 : 0] ?? [];
      return inner ? explain(inner, valueAt(value, inner.path)) : `${issue.message}.`;
    }
    default:
      return `${issue.message}.`;
  }
}

function shown(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "number" && !Number.isFinite(value)) return "NaN or infinite";
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value) ? "a list" : "an object";
}
