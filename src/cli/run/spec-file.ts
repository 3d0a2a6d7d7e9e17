import { readFileSync } from "node:fs";
import { parseDocument } from "yaml";
import { decode } from "../../http/reading/text.js";
import { validate } from "../../http/reading/validate.js";
import { NewSession } from "../../schemas/spec.js";

/** A spec with its defaults filled in. JSON is read as the YAML that it also is. */
export function readSpec(file: string): NewSession {
  try {
    return validate(NewSession, parse(decode(readFileSync(file))));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const fault = code === "ENOENT" ? "there is no such file." : message;
    throw new Error(`${file}: ${fault}`, { cause: error });
  }
}

function parse(text: string): object {
  const document = parseDocument(text.replaceAll(/\r\n?/g, "\n"), { merge: true });
  // A mere warning, such as for an unknown tag, can mean that part of a formula was dropped.
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) throw new Error(`${fault.message.split("\n")[0].replace(/:$/, "")}.`);
  const spec: unknown = document.toJS();
  if (typeof spec === "object" && spec !== null && !Array.isArray(spec)) return spec;
  throw new Error('it holds no spec. Begin with "parameters:" and a list of them.');
}
