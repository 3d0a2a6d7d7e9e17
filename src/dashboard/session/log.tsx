import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { MeasurementPage } from "../../schemas/replies.js";
import { get, pathOf } from "../api/request.js";
import { useLoaded } from "../api/use-loaded.js";
import { whole } from "../format.js";
import { Card } from "../parts/card.js";
import { useView } from "./context.js";
import { ReadingsTable } from "./readings-table.js";

const ROWS = 10;

export function Log(): JSX.Element {
  const { id, stored, version } = useView().session;
  // While older readings are in view, new ones must not push them along.
  const [pinned, pin] = useState<number>();
  const last = pinned ?? stored;
  const after = Math.max(0, last - ROWS);
  const page = useLoaded(
    () =>
      get<MeasurementPage>(`${pathOf(id, "measurements")}?after=${after}&limit=${last - after}`),
    [last, version],
  );
  return (
    <Card title="Readings">
      <ReadingsTable rows={page?.measurements.toReversed() ?? []} />
      {stored > ROWS && (
        <div class="pager">
          <span>
            {whole(after + 1)}–{whole(last)} of {whole(stored)}
          </span>
          <button
            disabled={pinned === undefined}
            onClick={() => pin(last + ROWS < stored ? last + ROWS : undefined)}
          >
            Newer
          </button>
          <button disabled={after === 0} onClick={() => pin(after)}>
            Older
          </button>
        </div>
      )}
    </Card>
  );
}
