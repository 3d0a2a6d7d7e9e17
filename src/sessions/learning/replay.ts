import { methodNamed } from "../../methods/table.js";
import type { Spec } from "../../schemas/spec.js";
import type { Checkpoint, RoundRecord } from "../../store/records.js";
import type { Draft } from "../draft.js";
import { problemFor } from "../engine/engine.js";
import { compute, type Lane, type Work } from "../engine/work.js";
import { isFull, laneFor, teachingOf } from "./teaching.js";

/** Readings between checkpoints, and so the most that a replay of a recent reading goes back. */
const CHECKPOINT_SPACING = 16;
const ROUNDS_PER_PAGE = 50;

export function fits(spec: Spec, state: unknown): boolean {
  return methodNamed(spec.method.name).fits?.(problemFor(spec), state) ?? true;
}

/** Keeps the state for later replays, if the last one kept has fallen far enough behind. */
export function checkpointIfDue({ progress, entries, state }: Draft): void {
  const { lastCheckpoint = { number: 0, seq: 0 }, stored: seq, revision } = progress;
  if (seq - lastCheckpoint.seq < CHECKPOINT_SPACING) return;
  const number = lastCheckpoint.number + 1;
  const [iteration, round] = [progress.iterations, progress.roundsClosed];
  entries.checkpoints.push({ number, seq, iteration, round, revision, state });
  progress.lastCheckpoint = { number, seq };
}

/**
 * The method's state, rebuilt from the last sound checkpoint. It makes the calls that life made, in
 * their order, each under the rules of its own time; and it renews the checkpoints that it passes.
 */
export function* replay(draft: Draft): Work<unknown> {
  const { log, entries, progress } = draft;
  const checkpoints = log.checkpoints();
  const sound = checkpoints.findLast(({ seq }) => seq < (entries.voidFrom ?? Infinity));
  const kept = sound && log.stateAt(sound);
  const from = sound && fits(specAt(draft, sound.revision), kept) ? sound : undefined;

  const run = new Replay(draft, from, laneFor(progress.stored - (from?.seq ?? 0)));
  run.state = from ? kept : yield* compute(run.spec, "start");
  for (const checkpoint of checkpoints.filter(({ number }) => number > (from?.number ?? 0))) {
    yield* run.goTo(checkpoint);
    entries.checkpoints.push({ ...checkpoint, state: run.state });
  }
  yield* run.goTo({ round: progress.roundsClosed, revision: progress.revision });
  return run.state;
}

type Place = Pick<RoundRecord, "iteration" | "number">;
const BEGINNING: Place = { iteration: 0, number: 0 };

class Replay {
  state: unknown;
  spec: Spec;
  private revision: number;
  /** The last round that was learnt. */
  private last: Place;

  constructor(
    private readonly draft: Draft,
    from: Checkpoint | undefined,
    private readonly lane: Lane,
  ) {
    this.revision = from?.revision ?? 0;
    this.spec = specAt(draft, this.revision);
    this.last = from ? { iteration: from.iteration, number: from.round } : BEGINNING;
  }

  *goTo({ round, revision }: Pick<Checkpoint, "round" | "revision">): Work {
    yield* this.learnUpTo(round);
    while (this.revision < revision) {
      yield* this.enterNextRevision();
      yield* this.learnUpTo(round);
    }
  }

  private *enterNextRevision(): Work {
    const before = this.spec;
    const spec = (this.spec = specAt(this.draft, ++this.revision));
    if (spec.parameters.length > before.parameters.length || !fits(spec, this.state)) {
      const { number } = this.last;
      this.state = yield* compute(spec, "start");
      this.last = BEGINNING;
      yield* this.learnUpTo(number, laneFor(this.draft.progress.stored));
    }
    this.state = yield* compute(spec, "enter", this.state, this.lane);
  }

  /** Learns the rounds up to a number, or up to the first that belongs to a later revision. */
  private *learnUpTo(end: number, lane = this.lane): Work {
    let piece: RoundRecord[] = [];
    for (const record of this.roundsAfter(this.last)) {
      if (record.number > end || record.round.revision > this.revision) break;
      const rounds = piece.map(({ round }) => round);
      if (isFull(this.spec, rounds, record.round)) {
        yield* this.learn(piece, lane);
        piece = [];
      }
      piece.push(record);
    }
    if (piece.length > 0) yield* this.learn(piece, lane);
  }

  private *learn(piece: readonly RoundRecord[], lane: Lane): Work {
    const { draft, spec, state } = this;
    const teachings = piece.map(({ round }) => teachingOf(draft, spec, round));
    this.state = (yield* compute(spec, "teach", { state, teachings }, lane)).state;
    this.last = piece.at(-1)!;
    yield;
  }

  private *roundsAfter(place: Place): Generator<RoundRecord> {
    const { log, entries } = this.draft;
    let page = log.roundsAfter(place, ROUNDS_PER_PAGE);
    for (; page.length > 0; page = log.roundsAfter(page.at(-1)!, ROUNDS_PER_PAGE)) yield* page;
    yield* entries.rounds.filter(({ number }) => number > place.number);
  }
}

function specAt({ progress, spec, log }: Draft, revision: number): Spec {
  return revision === progress.revision ? spec : log.specAt(revision);
}
