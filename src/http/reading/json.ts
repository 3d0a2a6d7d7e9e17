import { LIMITS } from "../../limits.js";
import { Refusal } from "../../refusal.js";
import { quote } from "../../words.js";

/** What Python, LabVIEW and MATLAB print for a number that is none, though JSON has no such word. */
const NON_FINITE = /[+-]?(?:NaN|Infinity|Inf)\b/iy;

/** Bounds the memory that parsing takes, which for `[[],[],…]` is many times the text's. */
const MOST_VALUES = 2 * LIMITS.cells;

export function readJson(text: string): unknown {
  const json = vetted(text);
  try {
    return JSON.parse(json);
  } catch (error) {
    throw new Refusal(
      400,
      `The body is not valid JSON (${(error as Error).message}). ${hintFor(text)}`,
    );
  }
}

/** The text with each NaN or Infinity as 1e999. Refuses great depth, and a key given twice. */
function vetted(text: string): string {
  const open: (Set<string> | undefined)[] = [];
  let [mended, copied, values, previous] = ["", 0, 0, ""];
  for (let i = 0; i < text.length; i++) {
    const char = text[i];
    if (char <= " ") continue;
    if (char === '"') {
      const end = endOfString(text, i);
      const keys = open.at(-1);
      if (keys && (previous === "{" || previous === ",")) addKey(keys, text.slice(i + 1, end));
      i = end;
    } else if (char === "{" || char === "[") {
      if (open.push(char === "{" ? new Set() : undefined) > LIMITS.jsonDepth) {
        throw new Refusal(
          400,
          `The body nests deeper than the limit of ${LIMITS.jsonDepth} levels.`,
        );
      }
      values += 3;
    } else if (char === "}" || char === "]") open.pop();
    else if (char === ",") values++;
    else if (previous === ":" || previous === "," || previous === "[") {
      NON_FINITE.lastIndex = i;
      if (NON_FINITE.test(text)) {
        mended += `${text.slice(copied, i)}1e999`;
        copied = NON_FINITE.lastIndex;
        i = copied - 1;
      }
    }
    if (values > 2 * MOST_VALUES)
      throw new Refusal(413, "The body holds too many values. Split it.");
    previous = char;
  }
  return mended + text.slice(copied);
}

function endOfString(text: string, start: number): number {
  let i = start + 1;
  while (i < text.length && text[i] !== '"') i += text[i] === "\\" ? 2 : 1;
  return i;
}

function addKey(keys: Set<string>, key: string): void {
  if (keys.has(key)) throw new Refusal(400, `The body gives ${quote(key)} twice. Give it once.`);
  keys.add(key);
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
