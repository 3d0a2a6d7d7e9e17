import { connection } from "./connection.js";

const RETRY_MILLISECONDS = 2000;
const SHORTEST_REST_MILLISECONDS = 200;
/** Resting this many times as long as a load took leaves the server mostly to the rigs. */
const REST_PER_LOAD = 3;

/** Runs a load when nudged and every so often, one at a time, and again if it fails. */
export class Refresher {
  private timer?: ReturnType<typeof setTimeout>;
  private isBusy = false;
  private isWanted = false;
  private isStopped = false;
  private readonly unfollow = connection.follow(({ state }) => state === "open" && this.nudge());

  constructor(
    private readonly load: () => Promise<void>,
    private readonly everyMilliseconds?: number,
  ) {}

  nudge(): void {
    this.isWanted = true;
    if (!this.isBusy && !this.isStopped && connection.value.state !== "locked") void this.run();
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
    this.unfollow();
  }

  private async run(): Promise<void> {
    clearTimeout(this.timer);
    [this.isBusy, this.isWanted] = [true, false];
    const began = performance.now();
    const hasLoaded = await this.load().then(
      () => true,
      () => false,
    );
    const earned = hasLoaded ? REST_PER_LOAD * (performance.now() - began) : 0;
    const rest = Math.min(Math.max(SHORTEST_REST_MILLISECONDS, earned), RETRY_MILLISECONDS);
    await new Promise((resolve) => setTimeout(resolve, rest));
    this.isBusy = false;
    const wait = this.isWanted ? 0 : hasLoaded ? this.everyMilliseconds : RETRY_MILLISECONDS;
    if (wait !== undefined && !this.isStopped) this.timer = setTimeout(() => this.nudge(), wait);
  }
}
