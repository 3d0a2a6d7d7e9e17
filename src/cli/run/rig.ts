import { setTimeout as sleep } from "node:timers/promises";
import type { MixedSettings, Point, Stop } from "../../client/index.js";
import type { AnyReading } from "../source.js";
import { runProgram, type Ending, type Supervision } from "./program.js";
import { contextOf, readingOf, variablesFor } from "./protocol.js";

/** A service manager signals us and the program together, and the program's end may be seen first. */
const SIGNAL_LAG_MILLISECONDS = 25;

/** The rig, as the user's programs drive it. Each call throws if it is interrupted. */
export class Rig {
  constructor(
    private readonly session: string,
    private readonly supervision: Supervision,
    /** The readings' unit, which a program may print after its number. */
    private readonly unit?: string,
  ) {}

  async measure(command: readonly string[], point: Point<MixedSettings>): Promise<AnyReading> {
    const reading = readingOf(await this.run(command, point), this.unit);
    if (reading.failed) await this.throwIfInterrupted();
    return reading;
  }

  async move(line: string, stop: Stop<MixedSettings>): Promise<void> {
    await this.runToSuccess("--move", line, stop);
  }

  async observe(line: string): Promise<MixedSettings> {
    return contextOf(await this.runToSuccess("--context", line));
  }

  private async runToSuccess(
    flag: string,
    line: string,
    at?: Stop<MixedSettings>,
  ): Promise<Ending> {
    const ending = await this.run(line, at);
    if (!ending.failure) return ending;
    await this.throwIfInterrupted();
    throw new Error(`${flag}: ${ending.failure}`);
  }

  private run(command: string | readonly string[], at?: Stop<MixedSettings>): Promise<Ending> {
    this.supervision.interruption.throwIfAborted();
    const input = at ? `${JSON.stringify(at)}\n` : "";
    const variables = variablesFor(this.session, at);
    return runProgram({ ...this.supervision, command, input, variables });
  }

  private async throwIfInterrupted(): Promise<void> {
    await sleep(SIGNAL_LAG_MILLISECONDS);
    this.supervision.interruption.throwIfAborted();
  }
}
