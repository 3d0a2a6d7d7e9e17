import { LIMITS } from "../../limits.js";
import { Refusal } from "../../refusal.js";
import { quote } from "../../words.js";
import { decodeNarrow } from "./text.js";

type Fields = Record<string, unknown>;

/** In these a `+` is a sign that the client did not escape, not a space. */
const NUMBER = /^[+-]?[\d.,]{1,50}(e[+-]?\d{1,4})?$/i;

function percentDecoded(text: string): string {
  if (!text.includes("%")) return text;
  const bytes = Buffer.from(text)
    .toString("latin1")
    .replaceAll(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return decodeNarrow(Buffer.from(bytes, "latin1"));
}

export function unescapeForm(text: string): string {
  const plusKept = percentDecoded(text);
  return NUMBER.test(plusKept.trim()) ? plusKept : percentDecoded(text.replaceAll("+", " "));
}

/** `point=5&value=1.2`, with `outputs.purity=0.9` or `outputs[purity]=0.9` for a nested field. */
export function readForm(text: string): Fields {
  const fields: Fields = Object.create(null);
  const pairs = text.split("&").filter(Boolean);
  if (pairs.length > LIMITS.fields) {
    throw new Refusal(413, `The form has more than the limit of ${LIMITS.fields} fields.`);
  }
  for (const pair of pairs) {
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
