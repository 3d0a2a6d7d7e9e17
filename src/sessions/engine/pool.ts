import { Worker } from "node:worker_threads";
import { Refusal } from "../../refusal.js";
import { startDeadline } from "./deadline.js";
import type { JobName } from "./jobs.js";

export interface Order {
  /** As JSON, which also serves the worker as the key to its cache. */
  readonly spec: string;
  readonly name: JobName;
  readonly input: unknown;
}

export type Outcome =
  { result: unknown } | { refusal: ConstructorParameters<typeof Refusal> } | { error: Error };

export interface PoolOptions {
  readonly size: number;
  readonly script: URL;
  /** A job that has had this long on a processor is taken to hang, and its worker is ended. */
  readonly deadlineSeconds: number;
  /** How far its threads give way to others, where the system allows that. */
  readonly niceness: number;
}

export interface WorkerSetup {
  readonly niceness: number;
  /** Shared memory, for the worker to put the id of its thread in. */
  readonly thread: Int32Array;
}

const WORKER_HEAP_MEGABYTES = 512;

/** Worker threads, started as they are needed and replaced when they fail. */
export class Pool {
  private readonly workers = new Map<Worker, WorkerSetup>();
  private readonly idle: Worker[] = [];
  private readonly queue: (() => void)[] = [];
  private busy = 0;
  private isClosed = false;

  constructor(private readonly options: PoolOptions) {}

  async run(order: Order): Promise<unknown> {
    if (this.busy < this.options.size) this.busy++;
    else await new Promise<void>((resolve) => this.queue.push(resolve));
    try {
      const outcome = await this.send(order);
      if ("result" in outcome) return outcome.result;
      throw "refusal" in outcome ? new Refusal(...outcome.refusal) : outcome.error;
    } finally {
      const next = this.queue.shift();
      if (next) next();
      else this.busy--;
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([...this.workers.keys()].map((worker) => worker.terminate()));
  }

  private send(order: Order): Promise<Outcome> {
    if (this.isClosed) return Promise.resolve({ error: new Error("the server is shutting down") });
    const { deadlineSeconds } = this.options;
    const worker = this.idle.pop() ?? this.spawn();
    return new Promise((resolve) => {
      const finish = (outcome: Outcome): void => {
        cancelDeadline();
        worker.off("message", answered).off("error", failed).off("exit", died);
        resolve(outcome);
      };
      const answered = (outcome: Outcome): void => {
        this.idle.push(worker);
        finish(outcome);
      };
      const failed = (error: Error): void => {
        void worker.terminate();
        finish({ error });
      };
      const died = (): void => failed(new Error("its worker died"));
      const hung = (): void => failed(new Error(`it gave no answer in ${deadlineSeconds} s`));
      const cancelDeadline = startDeadline(deadlineSeconds, this.workers.get(worker)!.thread, hung);
      worker.on("message", answered).on("error", failed).on("exit", died);
      worker.unref();
      worker.postMessage(order);
    });
  }

  private spawn(): Worker {
    const { script, niceness } = this.options;
    const workerData = { niceness, thread: new Int32Array(new SharedArrayBuffer(4)) };
    const worker = new Worker(script, {
      workerData,
      resourceLimits: { maxOldGenerationSizeMb: WORKER_HEAP_MEGABYTES },
      // Flags such as --input-type apply to the program that embeds us, and would stop a worker.
      execArgv: [],
    });
    const forget = (): void => {
      this.workers.delete(worker);
      if (this.idle.includes(worker)) this.idle.splice(this.idle.indexOf(worker), 1);
    };
    this.workers.set(worker.on("error", forget).on("exit", forget), workerData);
    return worker;
  }
}
