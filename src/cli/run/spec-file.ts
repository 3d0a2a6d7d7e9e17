import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { parseDocument, type YAMLError } from "yaml";
import type { z } from "zod";
import { decode } from "../../http/reading/text.js";
import { validate } from "../../http/reading/validate.js";
import { Level } from "../../schemas/basics.js";
import { NewSession, Parameter } from "../../schemas/spec.js";
import { listOf, quote } from "../../words.js";
import { say } from "../print.js";
import { refuseAmbiguousCommas } from "./spec-commas.js";

/** A knob that is added to the file in mid-run says what it `was` until then. */
const Knob = Parameter.extend({ was: Level.optional() });
const SpecFile = NewSession.extend({ parameters: Knob.array().min(1) });
export type SpecFile = z.output<typeof SpecFile>;

export function withoutWas({
  was: _was,
  ...knob
}: z.output<typeof Knob>): z.output<typeof Parameter> {
  return knob;
}

export function newSessionOf(spec: SpecFile): NewSession {
  return { ...spec, parameters: spec.parameters.map(withoutWas) };
}

/** A spec with its defaults filled in. JSON is read as the YAML that it also is. */
export function readSpec(file: string): SpecFile {
  try {
    const given = parse(textOf(file));
    const spec = validate(SpecFile, given);
    const blanks = blanksIn(given, "");
    if (blanks.length > 0) say(`${file}: left out, as no value is given: ${listOf(blanks)}.`);
    return spec;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const fault = code === "ENOENT" ? "there is no such file." : message;
    throw new Error(`${file}: ${fault}`, { cause: error });
  }
}

function textOf(file: string): string {
  const bytes = readFileSync(file);
  // UTF-16 has zero bytes. Nothing marks which code page any other file is in.
  if (!isUtf8(bytes) && !bytes.includes(0)) {
    say(
      `${file} is not UTF-8, so it is read as Windows-1252. If names look wrong, save it as UTF-8.`,
    );
  }
  return decode(bytes);
}

function parse(source: string): object {
  const text = source.replaceAll(/\r\n?/g, "\n");
  const document = parseDocument(text, { merge: true });
  // A mere warning, such as for an unknown tag, can mean that part of a formula was dropped.
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) throw new Error(explained(fault, text));
  refuseAmbiguousCommas(document, text);
  const spec: unknown = document.toJS();
  if (typeof spec === "object" && spec !== null && !Array.isArray(spec)) return spec;
  throw new Error('it holds no spec. Begin with "parameters:" and a list of them.');
}

function explained({ code, message, linePos }: YAMLError, text: string): string {
  const line = linePos?.[0].line ?? 1;
  if (code === "MULTIPLE_DOCS") {
    return `a second document begins at line ${line}. A spec is one: remove that "---".`;
  }
  const written = quote(text.split("\n")[line - 1] ?? "").replaceAll("\u00a0", "<no-break space>");
  const cause = message.split("\n")[0].replace(/:$/, "");
  return `this is not YAML or JSON: ${written}. ${cause}.`;
}

/** A bound or a `maxMove` whose value was forgotten must not vanish without a word. */
function blanksIn(value: unknown, field: string): string[] {
  if (value === null) return [field.slice(1)];
  if (typeof value !== "object") return [];
  return Object.entries(value).flatMap(([key, item]) =>
    blanksIn(item, Array.isArray(value) ? `${field}[${key}]` : `${field}.${key}`),
  );
}
