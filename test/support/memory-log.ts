/** A session's logs in arrays, for campaigns too many to put on a disk. */
export class MemoryLog {
  measurements = [];
  rounds = [];
  seqs = new Map();
  taken = new Map();
  kept = [];

  constructor(spec) {
    this.specs = [spec];
  }

  measurement = (point) => this.measurements[this.seqs.get(point) - 1];
  measurementsAfter = (seq, limit) => this.measurements.slice(seq, seq + limit);
  withdrawn = (point) => this.taken.get(point);
  roundsAfter = ({ number }, limit) => this.rounds.slice(number, number + limit);
  specAt = (revision) => this.specs[revision];
  checkpoints = () => this.kept;
  stateAt = ({ state }) => state;

  append(entries) {
    for (const measurement of [...entries.measurements, ...entries.corrected]) {
      this.measurements[measurement.seq - 1] = measurement;
      this.seqs.set(measurement.point, measurement.seq);
    }
    for (const round of entries.rounds) this.rounds.push(round);
    for (const point of entries.withdrawn) this.taken.set(point.id, point);
    for (const { spec } of entries.revisions) this.specs.push(spec);
    const [first] = entries.checkpoints;
    const isSound = ({ seq, number }) =>
      seq < (entries.voidFrom ?? Infinity) && number < (first?.number ?? Infinity);
    this.kept = [...this.kept.filter(isSound), ...entries.checkpoints].slice(-8);
  }
}
