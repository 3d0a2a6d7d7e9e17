import type { JSX } from "preact";
import type { Measurement } from "../../schemas/replies.js";
import { readingText, withUnit } from "../format.js";
import { Name } from "../parts/name.js";
import { Time } from "../parts/time.js";
import { useView } from "./context.js";
import { measuredText, outcomeOf } from "./outcome.js";
import { quantitiesOf, type Quantity } from "./quantities.js";
import { knobText } from "./rounding.js";
import { SettingCells, SettingHeads } from "./setting-cells.js";

export function ReadingsTable({ rows }: { rows: readonly Measurement[] }): JSX.Element {
  const { session, correct } = useView();
  const quantities = quantitiesOf(session);
  return (
    <div class="scroller" tabIndex={0}>
      <table>
        <thead>
          <tr>
            <th>Point</th>
            {quantities.map((quantity) => (
              <th>
                <Name text={withUnit(quantity)} />
              </th>
            ))}
            <SettingHeads />
            <th>Time</th>
            <th class="words">Remarks</th>
            {correct && <td class="actions" />}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <Row key={row.seq} {...{ row, quantities }} />
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Row({ row, quantities }: { row: Measurement; quantities: Quantity[] }): JSX.Element {
  const { session, rules, correct } = useView();
  const outcome = outcomeOf(row, session);
  const [reading, ...outputs] = quantities;
  return (
    <tr class={outcome === "retracted" ? "retracted" : ""}>
      <td data-name="Point">{row.point}</td>
      <td class="value" data-name={withUnit(reading)}>
        {measuredText(row, session) ?? "–"}
      </td>
      {outputs.map((output) => (
        <td data-name={withUnit(output)}>{textOf(output.measured(row))}</td>
      ))}
      <SettingCells texts={rules.axes.map((axis, i) => knobText(axis, row.vector[i]))} />
      <td class="quiet">
        <Time at={row.at} />
      </td>
      <td class="words">
        {outcome !== "used" && <span class="tag">{outcome}</span>}
        {row.amendments && <span class="tag">{amendedText(row, quantities)}</span>}
        {session.rigs.length > 1 && row.rig && <span class="tag">rig {row.rig}</span>}
        {row.note}
      </td>
      {correct && (
        <td class="actions">
          {outcome !== "retracted" && (
            <>
              <button
                class="small"
                aria-label={`Amend point ${row.point}`}
                onClick={() => correct(row, "amend")}
              >
                Amend
              </button>{" "}
              <button
                class="small"
                aria-label={`Retract point ${row.point}`}
                onClick={() => correct(row, "retract")}
              >
                Retract
              </button>
            </>
          )}
        </td>
      )}
    </tr>
  );
}

const textOf = (value: number | null): string => (value === null ? "–" : readingText(value));

/** Says what each number was at first, where that was another number. */
function amendedText(row: Measurement, quantities: readonly Quantity[]): string {
  const earlier = quantities.flatMap((quantity, i) => {
    const was = row.amendments!.map(quantity.measured).find((value) => value !== null);
    if (was === undefined || was === quantity.measured(row)) return [];
    return `${i > 0 ? `${quantity.name} ` : ""}was ${readingText(was)}`;
  });
  return ["amended", ...earlier].join(", ");
}
