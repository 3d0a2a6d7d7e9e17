import { closest, distance } from "fastest-levenshtein";

/** Users' text inside a message: quoted, and cut short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}...` : text);
}

export function listOf(words: readonly string[], most = 8): string {
  const rest = words.length - most;
  return words.slice(0, most).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** The cure for an unknown name: the known one that it looks like, or else a list of them. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return "None is declared.";
  const typed = name.slice(0, 80).toLowerCase();
  const folded = known.map((word) => word.toLowerCase());
  const nearest = closest(typed, folded);
  const isTypo = distance(typed, nearest) <= Math.min(2, typed.length - 1);
  const meant = isTypo ? nearest : folded.find((word) => typed && word.startsWith(typed));
  return meant === undefined
    ? `Known: ${listOf(known, 14)}.`
    : `Did you mean ${quote(known[folded.indexOf(meant)])}?`;
}

/** What to say of a name that is none of a knob's choices. It always offers the nearest. */
export function suggestChoice(knob: string, typed: string, choices: readonly string[]): string {
  const folded = choices.map((choice) => choice.toLowerCase());
  const nearest = choices[folded.indexOf(closest(typed.slice(0, 80).toLowerCase(), folded))];
  const cure = suggest(typed, choices);
  const guess = cure.startsWith("Known") ? ` The nearest is ${quote(nearest)}.` : "";
  return `${quote(typed)} is no choice of ${quote(knob)}.${guess} ${cure}`;
}

export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? "" : "s"}`;
}

/** A number for people: a few significant digits, no trailing zeros. */
export function brief(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}

/** A figure to no more digits than its error supports, and the error to two. */
export function withError(value: number, stderr?: number): string {
  if (!stderr) return brief(value, 3);
  const magnitudeOf = (size: number): number => Math.floor(Math.log10(Math.abs(size)));
  const digits = Math.min(4, Math.max(1, magnitudeOf(value) - magnitudeOf(stderr) + 2));
  // Zeros at the end of a fraction stay, so that the two end at the same place.
  const written = (size: number, count: number): string =>
    /e\+/.test(size.toPrecision(count)) ? brief(size, count) : size.toPrecision(count);
  return `${written(value, digits)} ± ${written(stderr, 2)}`;
}
