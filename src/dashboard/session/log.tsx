import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Measurement, MeasurementPage } from "../../schemas/replies.js";
import { RetractDialog } from "../actions/retract.js";
import { get, pathOf } from "../api/request.js";
import { useLoaded } from "../api/use-loaded.js";
import { readingText, timeText, whole, withUnit } from "../format.js";
import { Card } from "../parts/card.js";
import { useView } from "./context.js";
import { measuredText, outcomeOf } from "./outcome.js";
import { knobText } from "./rounding.js";

const ROWS = 10;
const MOST_KNOBS = 6;
const MOST_OUTPUTS = 4;

export function Log(): JSX.Element {
  const { session, rules } = useView();
  const { id, stored, version } = session;
  // While older readings are in view, new ones must not push them along.
  const [pinned, pin] = useState<number>();
  const [doomed, setDoomed] = useState<Measurement>();
  const last = pinned ?? stored;
  const after = Math.max(0, last - ROWS);
  const page = useLoaded(
    () =>
      get<MeasurementPage>(`${pathOf(id, "measurements")}?after=${after}&limit=${last - after}`),
    [last, version],
  );
  const isCut = rules.axes.length > MOST_KNOBS || session.outputs.length > MOST_OUTPUTS;
  return (
    <Card title="Readings" hint={isCut && "Only the first columns fit here. Export has them all."}>
      <div class="scroller" tabIndex={0}>
        <table>
          <thead>
            <tr>
              <th>Point</th>
              <th>Reading</th>
              {session.outputs.slice(0, MOST_OUTPUTS).map((name) => (
                <th title={name}>{name}</th>
              ))}
              {session.parameters.slice(0, MOST_KNOBS).map((parameter) => (
                <th title={parameter.name}>{withUnit(parameter)}</th>
              ))}
              <th>Time</th>
              <th class="remarks">Remarks</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {page?.measurements.toReversed().map((row) => (
              <Row key={row.seq} row={row} onRetract={() => setDoomed(row)} />
            ))}
          </tbody>
        </table>
      </div>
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
      {doomed && (
        <RetractDialog
          {...doomed}
          reading={measuredText(doomed, session)}
          onClose={() => setDoomed(undefined)}
        />
      )}
    </Card>
  );
}

function Row({ row, onRetract }: { row: Measurement; onRetract(): void }): JSX.Element {
  const { session, rules } = useView();
  const outcome = outcomeOf(row, session);
  const outputs = session.outputs.slice(0, MOST_OUTPUTS).map((name) => row.outputs[name]);
  return (
    <tr class={outcome === "retracted" ? "retracted" : ""}>
      <td>{row.point}</td>
      <td class="value">{measuredText(row, session) ?? "–"}</td>
      {outputs.map((value) => (
        <td>{value === null ? "–" : readingText(value)}</td>
      ))}
      {rules.axes.slice(0, MOST_KNOBS).map((axis, i) => (
        <td>{knobText(axis, row.vector[i])}</td>
      ))}
      <td>{timeText(row.at)}</td>
      <td class="remarks">
        {outcome !== "used" && <span class="tag">{outcome}</span>}
        {session.rigs.length > 1 && row.rig && <span class="tag">rig {row.rig}</span>}
        {row.note}
      </td>
      <td>
        {outcome !== "retracted" && (
          <button class="small" aria-label={`Retract point ${row.point}`} onClick={onRetract}>
            Retract
          </button>
        )}
      </td>
    </tr>
  );
}
