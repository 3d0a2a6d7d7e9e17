import { quote, suggestChoice } from "../../words.js";
import { FormulaError, type Token } from "./tokens.js";
import type { Test } from "./tree.js";

/** A parameter with choices, at its place in a vector. */
export interface Chooser {
  readonly index: number;
  readonly name: string;
  readonly choices: readonly string[];
}

export function exampleOf({ name, choices }: Chooser): string {
  return `${/^[\p{L}_][\p{L}\d_]*$/u.test(name) ? name : `\`${name}\``} == ${quote(choices[0])}`;
}

/** The test that a parameter is, or is not, the choice that a token names. */
export function testOf(chooser: Chooser, isEqual: boolean, { kind, text, at }: Token): Test {
  const { index, name, choices } = chooser;
  if (kind !== "text") {
    const example = choices.includes(text) ? quote(text) : exampleOf(chooser);
    throw new FormulaError(at, `expected a choice of ${quote(name)} in quotes, as in ${example}.`);
  }
  // Backslashes are taken as they stand first, since names such as C/C=C\C hold them.
  const typed = text.slice(1, -1);
  const choice = choices.indexOf(choices.includes(typed) ? typed : typed.replace(/\\(.)/gs, "$1"));
  if (choice < 0) throw new FormulaError(at, suggestChoice(name, typed, choices));
  return { index, choice, isEqual };
}

/** The combinations that break `a == b` or `a != b`, where two parameters are compared by name. */
export function mismatches(a: Chooser, isEqual: boolean, b: Chooser): Test[][] {
  return a.choices.flatMap((name, choice) => {
    const first = { index: a.index, choice, isEqual: true };
    const second = { index: b.index, choice: b.choices.indexOf(name), isEqual: !isEqual };
    if (second.choice >= 0) return [[first, second]];
    return isEqual ? [[first]] : [];
  });
}
