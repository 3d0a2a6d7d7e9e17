import { Refusal } from "../../refusal.js";
import { quote } from "../../words.js";
import { decode } from "./text.js";

type Fields = Record<string, unknown>;

/** In these a `+` is a sign that the client did not escape, not a space. */
const NUMBER = /^[+-]?[\d.,]{1,50}(e[+-]?\d{1,4})?$/i;

function percentDecoded(text: string): string {
  return text.replaceAll(/(?:%[\da-f]{2})+/gi, (run) => {
    const bytes = Buffer.from(run.replaceAll("%", ""), "hex");
    return bytes.includes(0) ? bytes.toString() : decode(bytes);
  });
}

export function unescapeForm(text: string): string {
  const plusKept = percentDecoded(text);
  return NUMBER.test(plusKept.trim()) ? plusKept : percentDecoded(text.replaceAll("+", " "));
}

/** `point=5&value=1.2`, with `outputs.purity=0.9` or `outputs[purity]=0.9` for a nested field. */
export function readForm(text: string): Fields {
  const fields: Fields = Object.create(null);
  for (const pair of text.split("&").filter(Boolean)) {
    const split = pair.includes("=") ? pair.indexOf("=") : pair.length;
    const key = unescapeForm(pair.slice(0, split));
    const [, outer, dotted, bracketed] = /^(\w+)(?:\.(.+)|\[(.+)\])$/s.exec(key) ?? [];
    const target = outer ? (fields[outer] ??= Object.create(null)) : fields;
    const name = dotted ?? bracketed ?? key;
    if (typeof target !== "object" || Object.hasOwn(target as Fields, name)) {
      throw new Refusal(400, `The form gives ${quote(key)} twice. Give it once.`);
    }
    (target as Fields)[name] = unescapeForm(pair.slice(split + 1));
  }
  return fields;
}
