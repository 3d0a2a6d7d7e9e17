/** The ways to write each common unit, by its symbol. */
const SPELLINGS = Object.entries({
  "°C": "(°|deg(rees?)?)?(c|celsius)",
  "°F": "(°|deg(rees?)?)?(f|fahrenheit)",
  K: "(°|deg(rees?)?)?(k|kelvins?)",
  "°": "°|deg(rees?)?",
  rad: "rad(ians?)?",
  s: "s|secs?|seconds?",
  min: "mins?|minutes?",
  h: "h|hrs?|hours?",
  d: "d|days?",
  m: "m|met(re|er)s?",
  in: "in|inch(es)?",
  L: "l|lit(re|er)s?",
  g: "g|grams?",
  V: "v|volts?",
  A: "a|amps?|amp[eè]res?",
  W: "w|watts?",
  Hz: "hz|hertz",
  T: "t|teslas?",
  Ω: "Ω|ohms?",
  Pa: "pa|pascals?",
  "%": "%|pct|percent",
}).map(([symbol, spellings]) => ({ symbol, pattern: new RegExp(`^(${spellings})$`, "i") }));

const PREFIXES: Record<string, string> = {
  nano: "n",
  micro: "μ",
  u: "μ",
  milli: "m",
  centi: "c",
  kilo: "k",
  mega: "M",
};
const PREFIX = new RegExp(`^(${Object.keys(PREFIXES).join("|")}|[pnμmckMG])(.+)$`);

const symbolFor = (text: string): string | undefined =>
  SPELLINGS.find(({ pattern }) => pattern.test(text))?.symbol;

function inSymbols(unit: string): string {
  const [, prefix = "", base = unit] = PREFIX.exec(unit) ?? [];
  return symbolFor(unit) ?? (PREFIXES[prefix] ?? prefix) + (symbolFor(base) ?? base);
}

const isMegaForMilli = (a: string, b: string): boolean =>
  /^(mM|Mm)$/.test(a[0] + b[0]) && /^[A-Z]/.test(a.slice(1)) && a.slice(1) === b.slice(1);

/** Metres and molar, seconds and siemens. */
const isCaseSensitive = (unit: string): boolean => /^[pnμumk]?[mMsS]$/.test(unit);

/** Letter case is forgiven, except where it alone tells two units apart. */
function isSameSimpleUnit(a: string, b: string): boolean {
  if (a === b) return true;
  if (a.toLowerCase() === b.toLowerCase()) {
    return !isMegaForMilli(a, b) && !(isCaseSensitive(a) && isCaseSensitive(b));
  }
  return inSymbols(a) === inSymbols(b);
}

const partsOf = (unit: string): string[] =>
  unit
    .replaceAll("º", "°")
    .normalize("NFKC")
    .replaceAll(/[\s.^]/g, "")
    .split("/");

/** Whether two units are known to be the same, such as `mL/min` and `ml / minute`. */
export function isSameUnit(first: string, second: string): boolean {
  const [a, b] = [partsOf(first), partsOf(second)];
  return a.length === b.length && a.every((part, i) => isSameSimpleUnit(part, b[i]));
}

/** `45%` as `45`, where % is the unit. Any other text is left as it is. */
export function withoutUnit(text: string, unit?: string): string {
  if (!unit || text.length > 100) return text;
  const [, number, suffix] =
    /^(.*?\d[.,]?)\s*((?![eE][+-]?\d)[^\d\s.,'’].*)$/s.exec(text.trim()) ?? [];
  if (!suffix) return text;
  // Here letter case counts, but for the litre's: 5 m is not 5 M, nor 5k 5 K.
  const differsInCase =
    suffix.toLowerCase() === unit.toLowerCase() &&
    suffix.replaceAll("l", "L") !== unit.replaceAll("l", "L");
  return !differsInCase && isSameUnit(suffix, unit) ? number : text;
}
