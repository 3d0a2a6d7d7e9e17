import { connection } from "./connection.js";
import { POLL_MILLISECONDS, restAfter, type Pace } from "./pace.js";

/** Runs a load when nudged, or every so often if it `polls`: one at a time, and again if it fails. */
export class Refresher {
  private timer?: ReturnType<typeof setTimeout>;
  private isBusy = false;
  private isWanted = false;
  private isStopped = false;
  private readonly unfollow = connection.follow(({ state }) => state === "open" && this.nudge());

  constructor(
    private readonly load: () => Promise<void>,
    private readonly pace: Pace,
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
    const rest = restAfter(performance.now() - began, this.pace.isCostly === true);
    await new Promise((resolve) => setTimeout(resolve, rest));
    this.isBusy = false;
    if (this.isWanted) return this.nudge();
    const isToRepeat = (this.pace.polls || !hasLoaded) && !this.isStopped;
    if (isToRepeat) this.timer = setTimeout(() => this.nudge(), POLL_MILLISECONDS);
  }
}
