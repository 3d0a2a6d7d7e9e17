import { LIMITS } from "../../limits.js";
import { Refusal } from "../../refusal.js";
import { quote } from "../../words.js";

/** Numbers that JSON lacks: what Python and LabVIEW print for none, and SCPI's with a plus sign. */
const NON_FINITE = /[+-]?(?:NaN|Infinity|Inf)\b/iy;
const PLUS_SIGN = /\+(?=\d)/y;

/** Bounds the memory that parsing takes, which for `[[],[],…]` is many times the text's. */
const MOST_VALUES = 4 * LIMITS.cells;

export function readJson(text: string): unknown {
  const value = parse(text);
  // Python's `json=json.dumps(body)` encodes a body twice.
  return typeof value === "string" ? parse(value) : value;
}

function parse(text: string): unknown {
  const json = vetted(text);
  try {
    return JSON.parse(json);
  } catch (error) {
    const cause = (error as Error).message;
    throw new Refusal(400, `The body is not valid JSON (${cause}). ${hintFor(text)}`);
  }
}

/** The text as strict JSON, with NaN as 1e999. Refuses great depth, and a key given twice. */
function vetted(text: string): string {
  const open: (Set<string> | undefined)[] = [];
  let [mended, copied, values, previous] = ["", 0, 0, ""];
  const mend = (from: number, to: number, replacement: string): void => {
    mended += text.slice(copied, from) + replacement;
    copied = to;
  };
  const mendMatch = (at: number, pattern: RegExp, replacement: string): void => {
    pattern.lastIndex = at;
    if (pattern.test(text)) mend(at, pattern.lastIndex, replacement);
  };
  for (let i = 0; i < text.length; i++) {
    const char = text[i];
    if (char <= " ") continue;
    if (char === '"') {
      const end = endOfString(text, i);
      const keys = open.at(-1);
      if (keys && (previous === "{" || previous === ",")) addKey(keys, text.slice(i + 1, end));
      // An instrument's reply, pasted between quotes with its line end.
      else if (text[end - 1] < " ") mend(i, end, text.slice(i, end).trimEnd());
      i = end;
    } else if (char === "{" || char === "[") {
      if (open.push(char === "{" ? new Set() : undefined) > LIMITS.jsonDepth) {
        throw new Refusal(400, `The body nests deeper than the limit of ${LIMITS.jsonDepth}.`);
      }
      values += 3;
    } else if (char === "}" || char === "]") open.pop();
    else if (char === ",") values++;
    else if (previous === ":" || previous === "," || previous === "[") {
      mendMatch(i, NON_FINITE, "1e999");
      mendMatch(i, PLUS_SIGN, "");
    }
    if (values > MOST_VALUES) throw new Refusal(413, "The body holds too many values. Split it.");
    previous = char;
  }
  return mended + text.slice(copied);
}

function endOfString(text: string, start: number): number {
  let i = start + 1;
  while (i < text.length && text[i] !== '"') i += text[i] === "\\" ? 2 : 1;
  return i;
}

function addKey(keys: Set<string>, written: string): void {
  const key = written.replaceAll(/\\u([\da-f]{4})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  if (keys.has(key)) throw new Refusal(400, `The body gives ${quote(key)} twice. Give it once.`);
  if (keys.add(key).size <= LIMITS.fields) return;
  throw new Refusal(413, `An object has more than the limit of ${LIMITS.fields} fields.`);
}

function hintFor(text: string): string {
  const start = text.slice(0, 2000).trimStart();
  if (start.startsWith("'") || /^[[{\s]*\{\s*[^\s"'}]/.test(start.slice(0, 100))) {
    return (
      "Its quotes look eaten by the shell, as cmd.exe and PowerShell do. Escape them, as in " +
      '-d "{\\"point\\": 5}", or send a file with --data-binary @body.json.'
    );
  }
  if (/[{,]\s?'/.test(start)) return "JSON takes double quotes; in Python, send json.dumps(body).";
  if (/:\s?-?\d{1,20},\d/.test(start)) {
    return 'A number seems to have a decimal comma. Use a point, or put it in quotes: "3,55".';
  }
  return "Check its commas, brackets and quotes.";
}
