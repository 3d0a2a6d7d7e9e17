import { useMemo } from "preact/hooks";
import type { Entry } from "../hand/entry.js";
import { remembered, useShared } from "../shared.js";

/** What is typed for one box of one point. */
export type Draft = readonly [point: number, box: string, text: string];

export interface Drafts {
  readonly points: readonly number[];
  entryOf(point: number): Entry;
  write(drafts: readonly Draft[]): void;
  /** Forgets what has been sent, but not what was typed over it meanwhile. */
  forget(point: number, sent: Entry): void;
}

/** What is typed but not yet recorded. The browser keeps it, since a plate may take days. */
export function useDrafts(session: string, rig: string): Drafts {
  const store = useMemo(() => remembered(`tuneloop.sheet.${session}.${rig}`), [session, rig]);
  const read = (): Draft[] => JSON.parse(store.value || "[]");
  const keep = (drafts: readonly Draft[]): void =>
    store.set(drafts.length > 0 ? JSON.stringify(drafts) : "");

  const entries = useMemo(() => {
    const byPoint = new Map<number, Map<string, string>>();
    for (const [point, box, text] of read()) {
      byPoint.set(point, (byPoint.get(point) ?? new Map()).set(box, text));
    }
    return byPoint;
  }, [useShared(store)]);

  return {
    points: [...entries.keys()],
    entryOf: (point) => entries.get(point) ?? new Map(),
    write(drafts) {
      const byBox = new Map([...read(), ...drafts].map((one) => [`${one[0]} ${one[1]}`, one]));
      keep([...byBox.values()]);
    },
    forget: (point, sent) =>
      keep(read().filter(([id, box, text]) => id !== point || sent.get(box) !== text)),
  };
}
