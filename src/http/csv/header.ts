import { Refusal } from "../../refusal.js";
import { quote } from "../../words.js";
import { fromText } from "./columns.js";

const UNIT = /^(.*?\S)\s*(?:\(([^()]*)\)|\[([^[\]]*)\]|\s\/\s*(.+))$/s;
const LONGEST_TITLE = 500;

const folded = (text: string): string =>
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

/** For each name, the cells of a row that spell it most closely. A cell serves one name only. */
export function locate(row: readonly string[], names: readonly string[]): number[][] {
  const titles = row.map((cell) => fromText(cell.slice(0, LONGEST_TITLE)));
  const found = names.map((): number[] => []);
  const taken = new Set<number>();
  for (const { ofTitle, ofName } of SPELLINGS) {
    const places = new Map<string, number[]>();
    titles.forEach((title, column) => {
      const spelling = ofTitle(title);
      if (!taken.has(column))
        places.set(spelling, [...(places.get(spelling) ?? []).slice(0, 1), column]);
    });
    names.forEach((name, i) => {
      if (found[i].length > 0) return;
      found[i] = places.get(ofName(name)) ?? [];
      places.delete(ofName(name));
      for (const column of found[i]) taken.add(column);
    });
  }
  return found;
}

const TEMPERATURE = /^(?:°|º|deg\s?)?([CFK])$/i;
const PREFIX = /^[pnuμmckMG]/;

/** Refuses a column in mA for a parameter in A. Units that merely look different may be the same. */
export function requireSameScale(title: string, name: string, declared = ""): void {
  const [given, own] = [splitUnit(title).unit ?? "", declared].map((unit) =>
    unit.normalize("NFKC").trim().replace(/^u/, "μ"),
  );
  if (!given || !own || given.toLowerCase() === own.toLowerCase() || title === name) return;
  const [a, b] = [given, own].map((unit) => TEMPERATURE.exec(unit)?.[1].toUpperCase());
  const bases = (unit: string): string[] => [unit, unit.replace(PREFIX, "")].filter(Boolean);
  if (a && b ? a === b : !bases(given).some((base) => bases(own).includes(base))) return;
  const clash = `is in ${given}, but ${quote(name)} is in ${own}`;
  throw new Refusal(
    422,
    `The column ${quote(title)} ${clash}. Convert it, as units are never converted.`,
  );
}
