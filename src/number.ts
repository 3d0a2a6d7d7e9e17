export type DecimalMark = "." | ",";

/** Why a text is not read as a number. It completes a sentence that begins with the text. */
export class NotANumber {
  constructor(readonly why: string) {}
}

const LONGEST = 100;
const PLAIN = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
const NAN = /^[+-]?nan$/i;
const INFINITE = /^[+-]?(inf|infinity|∞)$/i;
/** A spreadsheet writes these in its own language. */
const SHEET_ERROR = /^(#n\/?[adv]|#[\p{L}¡¿/0]{3,12}[!?]|err:\d{3})$/iu;
/** Could be a fraction, or thousands: 1,234. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const SPACED = /^[+-]?[1-9]\d{0,2}([ \u00a0\u202f\u2009'’]\d{3})+([.,]\d+)?$/;
const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/,
  ",": /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/,
};

const tidy = (text: string): string => text.trim().replaceAll("−", "-");

export const isSheetError = (cell: string): boolean => SHEET_ERROR.test(cell.trim());

/** SCPI instruments report an overload or a missing number as this, or more. */
const OVERLOAD = 9.9e37;

export const isOverload = (value: number): boolean => !(Math.abs(value) < OVERLOAD);

/** A reading as JSON can hold it: NaN is no number, and an infinity is an overload of that sign. */
export function asReading(value: number): number | null {
  if (Number.isNaN(value)) return null;
  return Number.isFinite(value) ? value : Math.sign(value) * OVERLOAD;
}

/**
 * A number as an instrument or a program in any locale prints it. NaN and infinities are read as
 * such. Thousands marks are refused, since `1,234.5` may as well be a list of two readings.
 */
export function readNumber(text: string): number | NotANumber {
  const written = tidy(text);
  if (NAN.test(written) || isSheetError(written)) return NaN;
  if (INFINITE.test(written)) return written.startsWith("-") ? -Infinity : Infinity;
  if (written.length > LONGEST || !PLAIN.test(written)) {
    return new NotANumber("is not a number. Send digits alone, with no unit or thousands mark.");
  }
  if (written.includes(",") && AMBIGUOUS.test(written)) return ambiguous(written);
  return Number(written.replace(",", "."));
}

/** The decimal mark that a cell can only be using; undefined if it shows none, or could be either. */
export function decimalMarkIn(cell: string): DecimalMark | undefined {
  const written = tidy(cell);
  if (written.length > LONGEST || AMBIGUOUS.test(written)) return undefined;
  if (PLAIN.test(written) || SPACED.test(written)) return /[.,]/.exec(written)?.[0] as DecimalMark;
  return ([".", ","] as const).find((mark) => GROUPED[mark].test(written));
}

/** Whether a cell can only be using a point or a comma to group thousands. */
export function isGrouped(cell: string): boolean {
  return /[.,].*[.,]/.test(cell.slice(0, LONGEST)) && decimalMarkIn(cell) !== undefined;
}

export interface Convention {
  mark?: DecimalMark;
  /** The other mark is known to group thousands. */
  groups: boolean;
}

/** A spreadsheet's cell. `1,234` is read only as far as the rest of the file settles what it means. */
export function readCell(cell: string, { mark, groups }: Convention): number | NotANumber {
  const written = tidy(cell);
  if (written.length > LONGEST) return readNumber(written);
  if (AMBIGUOUS.test(written)) {
    if (mark && written.includes(mark)) return Number(written.replace(",", "."));
    return groups ? Number(written.replace(/[.,]/, "")) : ambiguous(written);
  }
  if (SPACED.test(written)) return Number(written.replaceAll(/[^\d.,+-]/g, "").replace(",", "."));
  if (!isGrouped(written)) return readNumber(written);
  const thousands = decimalMarkIn(written) === "." ? "," : ".";
  return Number(written.replaceAll(thousands, "").replace(",", "."));
}

function ambiguous(written: string): NotANumber {
  const [fraction, thousands] = [written.replace(",", "."), written.replace(/[.,]/, "")];
  return new NotANumber(
    `is ambiguous: it may mean ${fraction} or ${thousands}. Write one of those.`,
  );
}
