import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { parseDocument } from "yaml";
import { decode } from "../../http/reading/text.js";
import { validate } from "../../http/reading/validate.js";
import { NewSession } from "../../schemas/spec.js";
import { say } from "../print.js";

/** A spec with its defaults filled in. JSON is read as the YAML that it also is. */
export function readSpec(file: string): NewSession {
  try {
    return validate(NewSession, parse(textOf(file)));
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

function parse(text: string): object {
  const document = parseDocument(text.replaceAll(/\r\n?/g, "\n"), { merge: true });
  // A mere warning, such as for an unknown tag, can mean that part of a formula was dropped.
  const [fault] = [...document.errors, ...document.warnings];
  if (fault?.code === "MULTIPLE_DOCS") {
    const line = fault.linePos![0].line;
    throw new Error(`a second document begins at line ${line}. A spec is one: remove that "---".`);
  }
  if (fault) throw new Error(`${fault.message.split("\n")[0].replace(/:$/, "")}.`);
  const spec: unknown = document.toJS();
  if (typeof spec === "object" && spec !== null && !Array.isArray(spec)) return spec;
  throw new Error('it holds no spec. Begin with "parameters:" and a list of them.');
}
