import { quote } from "../../words.js";

export class FormulaError extends Error {
  constructor(at: number, fault: string) {
    super(`at character ${at + 1}: ${fault}`);
  }
}

export interface Token {
  readonly kind: "number" | "word" | "quoted" | "text" | "symbol" | "end";
  readonly text: string;
  readonly at: number;
}

const PATTERNS = [
  // Digits that run on into letters are a name, such as 2theta. The cap bounds backtracking.
  ["number", /(?:\d|\.\d)[\d.]{0,400}(?:[eE][+-]?\d+)?(?![\p{L}\p{M}\p{Nd}_.])/uy],
  ["word", /(?:\d*\.(?=\d))?[\p{L}\p{M}\p{Nd}_]+/uy],
  ["quoted", /`[^`]+`/y],
  ["text", /"(?:[^"\\]|\\.){0,400}"|'(?:[^'\\]|\\.){0,400}'/sy],
  ["symbol", /<=|>=|==|!=|\*(?!\*)|[-+/^(),]/y],
] as const;

const NEAR_MISSES: Record<string, string> = {
  "<": "write <=, since a rule includes its edge",
  ">": "write >=, since a rule includes its edge",
  "=": "write ==, <= or >=",
  "≤": "write <=",
  "≥": "write >=",
  "−": "write - for a minus",
  "×": "write * for a product",
  "²": "write ^2",
  "!": "a rule is made of <=, >= or ==",
  "|": "write abs(...), or put each rule in a formula of its own",
  "*": "write ^ for a power",
  "`": "close the backtick after the name",
  "&": "put each rule in a formula of its own, or join conditions with and",
  "≠": "write !=",
  '"': "close the quotes after the choice",
  "“": 'write " round a choice',
  "[": "use round brackets; in place of a list of choices, bar each of the others with !=",
};

function tokenAt(text: string, at: number): Token {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) return { kind, text: match[0], at };
  }
  const character = String.fromCodePoint(text.codePointAt(at)!);
  const cure = NEAR_MISSES[character] ?? "a name that holds it goes in backticks";
  throw new FormulaError(at, `unexpected ${quote(character)}; ${cure}.`);
}

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < text.length;) {
    if (/\s/.test(text[at])) {
      at++;
      continue;
    }
    const token = tokenAt(text, at);
    tokens.push(token);
    at += token.text.length;
  }
  return [...tokens, { kind: "end", text: "", at: text.length }];
}
