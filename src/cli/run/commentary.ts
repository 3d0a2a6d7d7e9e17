import { closeSync, openSync } from "node:fs";
import type { Turn } from "../../client/index.js";
import { expectedValue, say, usage } from "../print.js";
import type { AnyReading, AnyState } from "../source.js";

/** A line for each reading, and the verdict whenever it changes. */
export class Commentary {
  private verdict: string;
  private mayWantTerminal: boolean;

  constructor(
    private readonly session: AnyState,
    sharesTerminal?: boolean,
  ) {
    this.verdict = session.verdict.code;
    this.mayWantTerminal = !sharesTerminal && hasTerminal();
  }

  add({ point, reading }: { point: number; reading: AnyReading }, turn: Turn<unknown>): void {
    const tally = usage({ used: turn.used, budget: this.session.budget });
    say(`[${tally}] Point ${point} ${seenIn(reading)} Estimate: ${expectedValue(turn.estimate)}`);
    if (turn.verdict.code !== this.verdict) say(turn.verdict.message);
    this.verdict = turn.verdict.code;
    if (!reading.failed || !this.mayWantTerminal) return;
    say("The program cannot prompt on the terminal (/dev/tty). If it has to, add --terminal.");
    this.mayWantTerminal = false;
  }
}

function seenIn({ failed, note = "", value, outputs }: AnyReading): string {
  if (failed) return `failed. ${note}`;
  const named = Object.entries(outputs ?? {}).map(([name, output]) => `${name} ${output}`);
  return `read ${[...(value === undefined ? [] : [String(value)]), ...named].join(", ")}.`;
}

function hasTerminal(): boolean {
  try {
    closeSync(openSync("/dev/tty", "r"));
    return true;
  } catch {
    return false;
  }
}
