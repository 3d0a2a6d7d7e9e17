import { brief } from "../words.js";

/** What a terminal would obey rather than show, and the marks that reorder text. */
const CONTROLS = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Names, notes and messages may come from anyone, so all text passes through here. */
export function printable(text: string): string {
  return text.replace(CONTROLS, escaped);
}

export function print(...lines: string[]): void {
  for (const line of lines) console.log(printable(line));
}

/** Inside a JSON string, the escapes that `printable` adds mean the same characters. */
export function printJson(value: unknown): void {
  print(...JSON.stringify(value, null, 2).split("\n"));
}

/** A file or a pipe gets the data exactly. */
export function printCsv(bytes: Uint8Array): void {
  const forTerminal = (): string =>
    new TextDecoder().decode(bytes).split("\r\n").map(printable).join("\n");
  process.stdout.write(process.stdout.isTTY ? forTerminal() : bytes);
}

/** For progress and errors, which stay out of standard output. */
export function say(message: string): void {
  console.error(`tuneloop: ${printable(message)}`);
}

export function table(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, i) =>
    cells.reduce((widest, row) => Math.max(widest, row[i].length), 0),
  );
  return cells.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i]))
      .join("  ")
      .trimEnd(),
  );
}

export function expectedValue({ value, stderr }: { value?: number; stderr?: number }): string {
  if (value === undefined) return "-";
  return brief(value, 6) + (stderr === undefined ? "" : ` ± ${brief(stderr, 2)}`);
}

export function usage({ used, budget }: { used: number; budget?: number }): string {
  return budget === undefined ? String(used) : `${used}/${budget}`;
}
