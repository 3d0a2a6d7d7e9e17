import type { Turn } from "./types.js";

const WIDTH = 24;

/** A bar on standard error that redraws itself. Anywhere but on a terminal it shows nothing. */
export class ProgressBar {
  private readonly stream = globalThis.process?.stderr;
  private isDrawn = false;

  constructor(private readonly budget?: number) {}

  draw({ used, estimate: { value }, verdict }: Turn<unknown>): void {
    if (!this.stream?.isTTY) return;
    const estimate = value === undefined ? "" : `, estimate ${value.toPrecision(5)}`;
    this.stream.write(`\r${this.tally(used)} readings${estimate}, verdict: ${verdict.code}\x1b[K`);
    this.isDrawn = true;
  }

  /** Leaves the line, so that other text can follow. */
  end(): void {
    if (this.isDrawn) this.stream.write("\n");
    this.isDrawn = false;
  }

  private tally(used: number): string {
    // The budget may be raised in mid-run.
    if (this.budget === undefined || used > this.budget) return String(used);
    const filled = "#".repeat(Math.round((WIDTH * used) / this.budget));
    return `[${filled.padEnd(WIDTH, "-")}] ${used}/${this.budget}`;
  }
}
