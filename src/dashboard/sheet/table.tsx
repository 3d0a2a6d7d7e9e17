import type { JSX, TargetedKeyboardEvent } from "preact";
import { useContext, useMemo } from "preact/hooks";
import { capitalised } from "../format.js";
import type { Box, Entry } from "../hand/entry.js";
import { FormContext } from "../parts/form.js";
import { Name } from "../parts/name.js";
import { useView } from "../session/context.js";
import { settingTexts } from "../session/rounding.js";
import { SettingCells, SettingHeads } from "../session/setting-cells.js";
import type { Drafts } from "./drafts.js";
import type { Row } from "./rows.js";

interface Props {
  rows: readonly Row[];
  boxes: readonly Box[];
  drafts: Drafts;
  /** Gives true if it has dealt with the text. */
  paste(text: string, row: number, column: number): boolean;
}

/** The name of a point's box in the form, which is how the server's objections find it. */
export const cellName = (point: number, box: string): string => `${point}:${box}`;

export function SheetTable({ rows, boxes, drafts, paste }: Props): JSX.Element {
  const { faults } = useContext(FormContext);
  return (
    <div class="scroller">
      <table class="snug" onKeyDown={moveUpOrDown}>
        <thead>
          <tr>
            <th>Point</th>
            <SettingHeads />
            {boxes.map(({ label }) => (
              <th class="entry">
                <Name text={label} />
              </th>
            ))}
            <td class="state" />
          </tr>
        </thead>
        <tbody>
          {rows.map((row, i) => {
            const entry = drafts.entryOf(row.id);
            return (
              <tr key={row.id} class={row.isWithdrawn ? "withdrawn" : ""}>
                <td class="value" data-name="Point">
                  {row.id}
                </td>
                <SettingOf {...row} />
                {boxes.map((box, k) => {
                  const name = cellName(row.id, box.name);
                  const fault = faults.find(({ field }) => field === name);
                  return (
                    <td class={`entry ${box.name === "note" ? "note" : ""}`} data-name={box.label}>
                      <input
                        name={name}
                        aria-label={`${box.label} of point ${row.id}`}
                        aria-invalid={fault !== undefined}
                        class={isChanged(box, entry, row) ? "unsent" : ""}
                        disabled={row.told?.state === "retracted"}
                        spellcheck={false}
                        value={entry.get(box.name) ?? storedText(box, row)}
                        onInput={({ currentTarget }) =>
                          drafts.write([[row.id, box.name, currentTarget.value]])
                        }
                        onPaste={(event) => {
                          if (paste(event.clipboardData!.getData("text"), i, k))
                            event.preventDefault();
                        }}
                      />
                      {fault && <p class="fault">{capitalised(fault.message)}</p>}
                    </td>
                  );
                })}
                <td class="state">
                  {stateText(
                    row,
                    boxes.some((box) => isChanged(box, entry, row)),
                  )}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}

function SettingOf({ vector }: Row): JSX.Element {
  const { session, rules } = useView();
  const texts = useMemo(() => settingTexts(rules, vector, session.estimate.vector), [rules]);
  return <SettingCells texts={texts} />;
}

const storedText = (box: Box, { told }: Row): string => (told ? box.stored(told) : "");

function isChanged(box: Box, entry: Entry, row: Row): boolean {
  return entry.has(box.name) && entry.get(box.name)!.trim() !== storedText(box, row);
}

function stateText({ told, isWithdrawn }: Row, hasChanges: boolean): string {
  if (told?.state === "retracted") return "retracted";
  if (told) return hasChanges ? "to amend" : told.amendments ? "✓ amended" : "✓ recorded";
  return isWithdrawn ? "withdrawn" : hasChanges ? "to record" : "";
}

/** As in a spreadsheet. Enter in the last row submits the form. */
function moveUpOrDown(event: TargetedKeyboardEvent<HTMLTableElement>): void {
  const way = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  const cell = (event.target as HTMLElement).closest("td");
  if (!way || !cell || event.ctrlKey || event.metaKey) return;
  const row = event.currentTarget.rows[(cell.parentElement as HTMLTableRowElement).rowIndex + way];
  const next = row?.cells[cell.cellIndex].querySelector("input");
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.select();
}
