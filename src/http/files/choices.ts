import { fromText } from "./columns.js";

/** From strict to loose. A spreadsheet may have changed a name's letter case, or made it a number. */
const SPELLINGS: ((name: string) => string | number | undefined)[] = [
  (name) => name,
  (name) => name.trim().normalize(),
  (name) =>
    name.trim().normalize("NFKC").toLowerCase().replaceAll(/\s+/g, " ").replaceAll("’", "'"),
  (name) => {
    const number = /^\s*[+-]?[\d.,]+(e[+-]?\d+)?\s*$/i.test(name) && Number(name.replace(",", "."));
    return number === false || Number.isNaN(number) ? undefined : number;
  },
];

/** Gives the index of the one choice that a cell spells, if there is just one. */
export function choiceFinder(choices: readonly string[]): (cell: string) => number | undefined {
  const tables = SPELLINGS.map((spell) => {
    const indices = new Map<unknown, number | undefined>();
    choices.forEach((choice, i) => {
      const spelt = spell(choice);
      if (spelt !== undefined) indices.set(spelt, indices.has(spelt) ? undefined : i);
    });
    return { spell, indices };
  });
  return (cell) => {
    const name = fromText(cell.trimStart().startsWith("'") ? cell.trimStart() : cell);
    for (const { spell, indices } of tables) {
      const index = indices.get(spell(name));
      if (index !== undefined) return index;
    }
    return undefined;
  };
}
