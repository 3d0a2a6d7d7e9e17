import { write } from "node:fs";
import { pino, type Logger } from "pino";

const STANDARD_ERROR = 2;
const MOST_WAITING_BYTES = 1 << 18;
const RETRY_MILLISECONDS = 50;

/**
 * The server's log, on standard error. It never waits for its reader: while a terminal is held by
 * Ctrl-S, or a pipe is left unread, a few lines are kept and the rest are dropped and counted.
 */
export class Log {
  readonly logger: Logger;
  dropped = 0;
  private reported = 0;
  private waiting: Buffer[] = [];
  private waitingBytes = 0;
  private isWriting = false;

  constructor(level: string) {
    for (const stream of [process.stdout, process.stderr]) unblock(stream);
    this.logger = pino({ level }, { write: (line) => this.add(Buffer.from(line)) });
  }

  private add(line: Buffer): void {
    if (this.waitingBytes > MOST_WAITING_BYTES) {
      this.dropped++;
      return;
    }
    this.waiting.push(line);
    this.waitingBytes += line.length;
    if (!this.isWriting) this.writeWaiting();
  }

  private writeWaiting(): void {
    const lines = Buffer.concat(this.waiting);
    [this.waiting, this.waitingBytes] = [[], 0];
    this.isWriting = lines.length > 0;
    if (this.isWriting) this.write(lines);
  }

  private write(lines: Buffer): void {
    write(STANDARD_ERROR, lines, (error, written) => {
      if (error?.code === "EAGAIN") {
        setTimeout(() => this.write(lines), RETRY_MILLISECONDS).unref();
        return;
      }
      if (!error && written < lines.length) return this.write(lines.subarray(written));
      this.writeWaiting();
      if (error) this.dropped += lines.toString().split("\n").length - 1;
      else this.reportDropped();
    });
  }

  private reportDropped(): void {
    const dropped = this.dropped - this.reported;
    this.reported = this.dropped;
    if (dropped > 0) this.logger.error({ dropped }, "log lines were dropped, as none was read");
  }
}

/** Node makes a terminal block, and cannot exit while one of its threads is blocked in a write. */
function unblock(stream: NodeJS.WriteStream): void {
  const { _handle } = stream as { _handle?: { setBlocking?: (isBlocking: boolean) => void } };
  if (stream.isTTY && process.platform !== "win32") _handle?.setBlocking?.(false);
}
