/** A row of a CSV file or a workbook. */
export interface Row {
  /** As a spreadsheet numbers it. */
  readonly number: number;
  readonly cells: readonly string[];
  /** True by column where a workbook holds a number, whose decimal mark is then a point. */
  readonly isNumber?: readonly boolean[];
}

export const isBlank = (cells: readonly string[]): boolean =>
  cells.every((cell) => cell.trim() === "");
