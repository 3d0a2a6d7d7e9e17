import { range } from "../../maths/vector.js";
import type {
  ChangeLog,
  IterationPage,
  Measurement,
  MeasurementPage,
  Overview,
} from "../../schemas/replies.js";
import type { Spec } from "../../schemas/spec.js";
import { BLOCK } from "../../store/measurements.js";
import type { SessionRecord } from "../../store/records.js";
import type { Store } from "../../store/store.js";
import { readingOf, pageSize } from "../readings.js";
import { iterationView, measurementView } from "./views.js";

export interface Page {
  after: number;
  limit: number;
}

const PLOT_ROWS = 1500;
const TREND_ROWS = 24;

/** Up to `most` whole numbers spread evenly from 1 to `last`, both included. */
function spread(last: number, most: number): number[] {
  const n = Math.min(last, most);
  return range(n).map((i) => last - Math.round((i * (last - 1)) / Math.max(1, n - 1)));
}

/** Reads one session's logs, as they stood when it was made. */
export class History {
  readonly spec: Spec;

  constructor(
    private readonly store: Store,
    private readonly session: SessionRecord,
  ) {
    this.spec = session.spec;
  }

  measurements({ after, limit }: Page): MeasurementPage {
    const { spec, key, progress } = this.session;
    const size = Math.min(pageSize(spec, limit), Math.max(0, progress.stored - after));
    const rows = this.store.measurements(key).after(after, size);
    const last = rows.at(-1)?.seq ?? Infinity;
    return {
      measurements: rows.map((row) => measurementView(spec, row)),
      next: last < progress.stored ? last : null,
    };
  }

  ofPoint(point: number): Measurement | undefined {
    const row = this.store.measurements(this.session.key).ofPoint(point);
    return row && measurementView(this.spec, row);
  }

  /** Every measurement, a page at a time. */
  *pages(): Generator<Measurement[]> {
    for (let after: number | null = 0; after !== null;) {
      const page = this.measurements({ after, limit: 500 });
      yield page.measurements;
      after = page.next;
    }
  }

  iterations({ after, limit }: Page): IterationPage {
    const { spec, key, progress } = this.session;
    const steps = this.store.rounds(key).stepsAfter(after, pageSize(spec, limit));
    const last = steps.at(-1)?.iteration ?? Infinity;
    return {
      iterations: steps.map((step) => iterationView(spec, step)),
      next: last < progress.iterations ? last : null,
    };
  }

  changes(): ChangeLog {
    return { changes: this.store.changes(this.session.key) };
  }

  overview(): Overview {
    const { spec, key, progress } = this.session;
    const log = this.store.measurements(key);
    const most = Math.min(PLOT_ROWS, Math.ceil(pageSize(spec, Infinity) / 4));
    const thinned = progress.stored > most;
    // A run of blocks gives up to three rows; the rest show what is typical, and what is newest.
    const runs = Math.ceil(most / 5);
    const seqs = thinned
      ? [
          ...log.extremes(Math.ceil(progress.stored / BLOCK / runs)),
          ...spread(progress.stored, 2 * runs),
          ...range(2 * BLOCK).map((back) => progress.stored - back),
          ...(progress.report.findings?.glitches ?? []).flatMap((p) => log.ofPoint(p)?.seq ?? []),
        ]
      : spread(progress.stored, most);
    const steps = this.store.rounds(key).stepsAt(spread(progress.iterations, runs));
    return {
      measurements: log.at(seqs).map((row) => measurementView(spec, row)),
      estimates: steps.map((step) => {
        const { iteration, seq, estimate } = iterationView(spec, step);
        return { iteration, seq, estimate };
      }),
      thinned,
    };
  }

  trend(): number[] {
    const { spec, key, progress } = this.session;
    const rows = this.store.measurements(key).at(spread(progress.stored, TREND_ROWS));
    return rows.flatMap((row) => readingOf(spec, row)?.value ?? []);
  }
}
