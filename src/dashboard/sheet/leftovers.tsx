import type { JSX } from "preact";
import { isTellable, tellOf } from "../hand/entry.js";
import { Form } from "../parts/form.js";
import { Notice } from "../parts/notice.js";
import { useLiveView } from "../session/context.js";
import type { Drafts } from "./drafts.js";
import type { Row } from "./rows.js";

/** Readings that were typed on an earlier visit, for points that have since left the sheet. */
export function Leftovers(props: {
  rig: string;
  rows: readonly Row[];
  drafts: Drafts;
}): JSX.Element | null {
  const { rig, rows, drafts } = props;
  const { session, live } = useLiveView();
  const left = drafts.points
    .filter((point) => rows.every(({ id }) => id !== point))
    .map((point) => ({ point, entry: drafts.entryOf(point) }))
    .filter(({ entry }) => isTellable(session, entry));
  if (left.length === 0) return null;

  async function submit(_: unknown, choice?: string): Promise<void> {
    const measurements = left.map(({ point, entry }) => ({ point, ...tellOf(session, entry) }));
    if (choice !== "discard") await live.act(["tell"], { rig, measurements });
    for (const { point, entry } of left) drafts.forget(point, entry);
  }
  return (
    <Form
      action="Record these"
      submit={submit}
      otherButtons={<button value="discard">Discard them</button>}
    >
      <Notice tone="warning">
        These were typed but never recorded, and their points no longer wait:{" "}
        {left
          .map(({ point, entry }) => `point ${point}: ${[...entry.values()].join(" ")}`)
          .join("; ")}
        .
      </Notice>
    </Form>
  );
}
