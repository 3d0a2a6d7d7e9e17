import { z } from "zod";
import { asReading, NotANumber, readNumber } from "../../number.js";
import { badField } from "../../refusal.js";
import { Value } from "../../schemas/basics.js";
import { quote, suggest } from "../../words.js";
import { readJson } from "./json.js";

type Schema = z.core.$ZodType;
type Fields = Record<string, unknown>;

export const MOST_ERRORS = 20;

const BOOLEANS = new Map<unknown, boolean>([
  ["true", true],
  ["false", false],
  ["1", true],
  ["0", false],
  [1, true],
  [0, false],
]);

export const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const isEmptyList = (value: unknown): boolean => Array.isArray(value) && value.length === 0;

const child = (field: string, key: string): string => (field ? `${field}.` : "") + key.slice(0, 80);

/**
 * Puts what a client meant into the form that a schema wants, wherever that is beyond doubt: a
 * number sent as text, one item where a list is due, null for a field left out. The schema then judges.
 */
export function conform(schema: Schema, value: unknown, field = ""): unknown {
  const def = (schema as z.core.$ZodTypes)._zod.def;
  switch (def.type) {
    case "optional":
    case "default":
      return isLeftOut(def.innerType, value) ? undefined : conform(def.innerType, value, field);
    case "nullable": {
      const inner = value === null ? null : conform(def.innerType, value, field);
      if (typeof inner !== "number" || Number.isFinite(inner)) return inner;
      return schema === Value ? asReading(inner) : null;
    }
    case "readonly":
      return conform(def.innerType, value, field);
    case "number":
      return typeof value === "string" ? conformNumber(value, field) : value;
    case "literal":
      return def.values.find((option) => String(option) === value) ?? value;
    case "boolean":
      return BOOLEANS.get(typeof value === "string" ? value.toLowerCase() : value) ?? value;
    case "array":
      return conformList(schema as z.ZodArray, value, field);
    case "object":
      return conformObject(def, unpacked(value, field), field);
    case "record":
      return conformRecord(def.valueType, unpacked(value, field), field);
    case "union":
      return conformUnion(schema as z.ZodUnion, value, field);
    default:
      return value;
  }
}

/** MATLAB sends an empty field as [], and Python as null. */
function isLeftOut(schema: Schema, value: unknown): boolean {
  if (schema instanceof z.ZodOptional) return isLeftOut(schema.unwrap(), value);
  if (schema instanceof z.ZodNullable) return value === undefined;
  return (
    value === undefined || value === null || (isEmptyList(value) && !(schema instanceof z.ZodArray))
  );
}

function conformNumber(text: string, field: string): number {
  requireWhole(text, field);
  const number = readNumber(text);
  if (number instanceof NotANumber) throw badField(field, `${quote(text)} ${number.why}`);
  return number;
}

/** Refuses what PowerShell leaves of a structure that it has cut short. */
function requireWhole(text: string, field: string): void {
  if (!/^(System\.(Collections|Object)|@\{)/.test(text)) return;
  const cause = "PowerShell's ConvertTo-Json stops at a depth of 2. Add -Depth 5.";
  throw badField(field || "body", `arrived as the text ${quote(text)}: ${cause}`);
}

/** A structure that arrived as text, as JSON inside a form's field does. */
function unpacked(value: unknown, field: string): unknown {
  if (typeof value !== "string") return value;
  requireWhole(value, field);
  return /^\s*(\{|\[\s*[{"\d\]-])/.test(value.slice(0, 100)) ? readJson(value) : value;
}

function conformList(schema: z.ZodArray, given: unknown, field: string): unknown {
  const value = unpacked(given, field);
  if (value === undefined || value === null) return value;
  const items = Array.isArray(value) ? value : [value];
  const most = maxLengthOf(schema);
  if (items.length > most) {
    throw badField(field, `has ${items.length} items; the limit is ${most}.`);
  }
  const conformed = items.map((item, i) => conform(schema.element, item, `${field}[${i}]`));
  if (items.length <= MOST_ERRORS) return conformed;
  // zod would list every fault of a long list, at a cost in memory far above the body's size.
  const faulty = conformed.findIndex((item) => !z.safeParse(schema.element, item).success);
  return faulty < 0 ? conformed : conformed.slice(0, faulty + MOST_ERRORS);
}

function maxLengthOf({ def: { checks = [] } }: z.ZodArray): number {
  const limit = checks.find((check) => check instanceof z.core.$ZodCheckMaxLength);
  return limit?._zod.def.maximum ?? Infinity;
}

function conformObject(
  { shape, catchall }: z.core.$ZodObjectDef,
  value: unknown,
  field: string,
): unknown {
  if (!isFields(value)) return value;
  const result: Fields = {};
  for (const key of Object.keys(value)) {
    if (Object.hasOwn(shape, key)) {
      const conformed = conform(shape[key], value[key], child(field, key));
      if (conformed !== undefined) result[key] = conformed;
    } else if (catchall instanceof z.ZodNever) {
      throw badField(
        child(field, key),
        `is not a known field. ${suggest(key, Object.keys(shape))}`,
      );
    }
  }
  return result;
}

function conformRecord(schema: Schema, value: unknown, field: string): unknown {
  if (!isFields(value)) return value;
  // zod would drop this key without a word.
  if (Object.hasOwn(value, "__proto__")) throw badField(field, 'the session has no "__proto__".');
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, conform(schema, item, child(field, key))]),
  );
}

function conformUnion(schema: z.ZodUnion, given: unknown, field: string): unknown {
  // Text may be the name of a choice, which only the session can tell from a number.
  if (schema.options.some((option) => option._zod.def.type === "string")) return given;
  const value = unpacked(given, field);
  if (!(schema instanceof z.ZodDiscriminatedUnion)) {
    const kind = Array.isArray(value) ? "array" : isFields(value) ? "record" : "number";
    const fitting = schema.options.find((option) => option._zod.def.type === kind);
    return conform(fitting ?? schema.options[0], value, field);
  }
  const key = schema.def.discriminator;
  const options = schema.options as z.ZodObject[];
  const names = options.map((option) => (option.shape[key] as z.ZodLiteral<string>).value);
  const fields = typeof value === "string" ? { [key]: value } : value;
  if (!isFields(fields)) return fields;
  const chosen = options[names.indexOf(fields[key] as string)];
  if (!chosen) {
    const name = fields[key];
    const cure =
      typeof name === "string" ? suggest(name, names) : `Give one of ${names.join(", ")}.`;
    throw badField(child(field, key), `is not a known name. ${cure}`);
  }
  for (const stray of Object.keys(fields).filter((other) => !Object.hasOwn(chosen.shape, other))) {
    const takers = names.filter((_, i) => Object.hasOwn(options[i].shape, stray));
    if (takers.length === 0) continue;
    const cure = `Leave it out, or choose one that has it: ${takers.join(", ")}.`;
    throw badField(child(field, stray), `is no option of ${quote(fields[key] as string)}. ${cure}`);
  }
  return conform(chosen, fields, field);
}
