import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const ONE_THREAD = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };

/** A Python script that answers each line of JSON with another. */
export class PythonProcess {
  private readonly child;
  private readonly lines;

  constructor(python: string, script: URL, ...words: string[]) {
    this.child = spawn(python, [fileURLToPath(script), ...words], {
      stdio: ["pipe", "pipe", "inherit"],
      env: { ...process.env, ...ONE_THREAD, PYTHONWARNINGS: "ignore" },
    });
    this.lines = createInterface(this.child.stdout)[Symbol.asyncIterator]();
  }

  async exchange<Reply>(message: unknown): Promise<Reply> {
    this.child.stdin.write(`${JSON.stringify(message)}\n`);
    const { value, done } = await this.lines.next();
    if (done) throw new Error(`${this.child.spawnargs.slice(1).join(" ")} ended early.`);
    return JSON.parse(value);
  }

  close(): void {
    this.child.stdin.end();
  }
}
