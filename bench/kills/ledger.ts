import { isDeepStrictEqual } from "node:util";
import type { Client } from "../../src/client/index.js";

export interface Entry {
  /** The point's id, or the note of an imported row. */
  key: number | string;
  value: number;
  waste: number;
  stderr: number;
  isRetracted: boolean;
}

/** What a session's log must hold, by the replies that its client got. */
export class Ledger {
  private readonly entries = new Map<Entry["key"], Entry>();

  constructor(readonly session: string) {}

  get size(): number {
    return this.entries.size;
  }

  /** Gives the number of readings that are new. */
  enter(entries: readonly Entry[]): number {
    const before = this.size;
    for (const entry of entries) this.entries.set(entry.key, entry);
    return this.size - before;
  }

  told(): Entry[] {
    return [...this.entries.values()].filter((e) => typeof e.key === "number" && !e.isRetracted);
  }

  /** The entries of a write that got no reply must be there all together, or not at all. */
  async audit(client: Client, inDoubt: readonly Entry[] = []): Promise<string[]> {
    const stored = new Map<Entry["key"], object>();
    const faults: string[] = [];
    for await (const each of client.session(this.session).measurements()) {
      const { point, note, value, outputs, stderr, state } = each;
      const key = note ?? point;
      if (stored.has(key)) faults.push(`${key} is doubled`);
      stored.set(key, {
        key,
        value,
        waste: outputs.waste,
        stderr,
        isRetracted: state === "retracted",
      });
    }
    const isStored = (entry: Entry): boolean => isDeepStrictEqual(stored.get(entry.key), entry);
    const expected = new Map(this.entries);
    if (inDoubt.some(isStored)) for (const entry of inDoubt) expected.set(entry.key, entry);
    for (const entry of expected.values())
      if (!isStored(entry)) faults.push(`${entry.key} is lost or altered`);
    for (const key of stored.keys()) if (!expected.has(key)) faults.push(`${key} was never told`);
    return faults.map((fault) => `Session ${this.session}: ${fault}`);
  }
}
