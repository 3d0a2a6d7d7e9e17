import { folded } from "./header.js";

export type State = "ok" | "failed" | "retracted";

function meanings<Meaning>(...lists: [Meaning, string][]): (cell: string) => Meaning | undefined {
  const known = new Map(
    lists.flatMap(([meaning, words]) =>
      words.split(" ").map((word) => [folded(word), meaning] as const),
    ),
  );
  return (cell) => known.get(folded(cell.slice(0, 40)));
}

const FAILED =
  "failed fail failure error err bad invalid aborted crashed timeout fehler fehlgeschlagen " +
  "échec échoué erreur fallido fallo errore fallito falhou erro mislukt ошибка 失败 失敗 실패";
const OK = "ok okay good done complete completed finished success pass passed valid imported";

export const stateIn = meanings<State>(
  ["ok", OK],
  ["failed", FAILED],
  ["retracted", "retracted withdrawn excluded"],
);

/** A spreadsheet writes its truth values in its own language. F alone could be false or failed. */
export const answerIn = meanings(
  [true, "true wahr vrai verdadero verdadeiro vero waar sant sand sann tosi prawda pravda igaz"],
  [true, "doğru истина yes y x ja j oui si sí sì sim tak да 是 はい 예 ✓ ✔ ☑ ×"],
  [true, FAILED],
  [false, "false falsch faux falso onwaar falskt falsk usann epätosi fałsz nepravda hamis"],
  [false, "yanlış ложь no n nein non não nee nej nie нет 否 いいえ 아니오 ☐ - –"],
  [false, OK],
);

export const isSummaryLabel = (cell: string): boolean =>
  /^(totals?|sum|mean|average|avg|median|summe|mittelwert|moyenne)\s*(\(.*\))?:?$/i.test(
    cell.trim(),
  );

/** How R, pandas and databases write a cell that was left empty. */
export const isLeftEmpty = (cell: string): boolean =>
  /^\s*(NA|<NA>|None|NULL|null)?\s*$/.test(cell);

/** Titles that a column of standard errors may have. A standard deviation is something else. */
export function stderrTitles(reading: string): string[] {
  const plain = ["stderr", "std err", "std. err.", "std error", "std. error", "standard error"];
  const titles = [...plain, "sem", "s.e.m.", "s.e.", "error bar", "uncertainty", "±"];
  return [...titles, ...[...titles, "se", "err"].map((title) => `${reading} ${title}`)];
}
