import { Refusal } from "../../refusal.js";
import { quote } from "../../words.js";
import { fromText } from "./columns.js";
import { isSameUnit } from "./units.js";

const UNIT = /^(.*?\S)\s*(?:\(([^()]*)\)|\[([^[\]]*)\]|\s\/\s*(.+))$/s;
const LONGEST_TITLE = 500;

export const folded = (text: string): string =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replaceAll(/[\s_\u200b\ufeff-]+/g, " ")
    .trim();

function splitUnit(title: string): { name: string; unit?: string } {
  const [, name = title, ...units] = UNIT.exec(title.trim()) ?? [];
  return { name, unit: units.find(Boolean)?.trim() };
}

/** From strict to loose, so that "a" and "A" stay apart when a session has both. */
const SPELLINGS: { ofTitle: (title: string) => string; ofName: (name: string) => string }[] = [
  { ofTitle: (title) => title, ofName: (name) => name },
  { ofTitle: (title) => splitUnit(title).name.trim(), ofName: (name) => name },
  { ofTitle: folded, ofName: folded },
  { ofTitle: (title) => folded(splitUnit(title).name), ofName: folded },
];

/** Gives, for each name, the cells of a row that spell it most closely. A cell serves one name. */
export function locator(names: readonly string[]): (row: readonly string[]) => number[][] {
  const spellings = SPELLINGS.map(({ ofTitle, ofName }) => ({ ofTitle, spelt: names.map(ofName) }));
  return (row) => {
    const titles = row.map((cell) => fromText(cell.slice(0, LONGEST_TITLE)));
    const found = names.map((): number[] => []);
    const free = new Set(titles.keys());
    for (const { ofTitle, spelt } of spellings) {
      const places = new Map<string, number[]>();
      for (const column of free) {
        const spelling = ofTitle(titles[column]);
        places.set(spelling, [places.get(spelling)?.[0] ?? [], column].flat());
      }
      spelt.forEach((spelling, i) => {
        if (found[i].length > 0 || !places.has(spelling)) return;
        found[i] = places.get(spelling)!;
        places.delete(spelling);
        for (const column of found[i]) free.delete(column);
      });
    }
    return found;
  };
}

/** The unit of a column: as declared, or else as its title says. One in mA for a knob in A is refused. */
export function unitOf(title: string, name: string, declared?: string): string | undefined {
  const { unit } = splitUnit(title.slice(0, LONGEST_TITLE));
  if (!unit || !declared || title === name || isSameUnit(unit, declared)) return declared || unit;
  const clash = `is in ${unit}, but ${quote(name)} is in ${declared}`;
  const cure = `Convert its numbers if the two differ, and write ${declared} in the header.`;
  throw new Refusal(422, `The column ${quote(title)} ${clash}. ${cure}`);
}
