import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { FieldRow } from "../parts/field-row.js";

const FIELDS = {
  name: { label: "Knob" },
  min: { label: "Min" },
  max: { label: "Max" },
  unit: { label: "Unit", placeholder: "none" },
  start: { label: "Start", placeholder: "middle" },
  step: { label: "Step", placeholder: "any" },
  maxMove: { label: "Max move", placeholder: "any" },
  // Linear is blank, the API's default, so that choosing it does not make an empty row count.
  scale: { label: "Scale", options: { "": "Linear", log: "Log" } },
};

export const KNOB_FIELDS = Object.keys(FIELDS);

interface Props {
  /** A number for each row. None is used twice, or a new row would inherit a removed one's text. */
  rows: readonly number[];
  setRows(rows: number[]): void;
}

export function KnobRows({ rows, setRows }: Props): JSX.Element {
  const firstAdded = useRef(rows.length).current;
  const next = useRef(firstAdded);
  return (
    <>
      {rows.map((row, i) => (
        <div key={row} class="removable">
          <FieldRow
            at={`parameters[${row}]`}
            label={`Knob ${i + 1}`}
            class="knob-row"
            fields={{ ...FIELDS, name: { ...FIELDS.name, takesFocus: row >= firstAdded } }}
          />
          <button
            type="button"
            aria-label={`Remove knob ${i + 1}`}
            disabled={rows.length === 1}
            onClick={() => setRows(rows.filter((other) => other !== row))}
          >
            ×
          </button>
        </div>
      ))}
      <div class="buttons">
        <button type="button" onClick={() => setRows([...rows, next.current++])}>
          Add a knob
        </button>
        <p class="hint">
          Start is where the knob stands now. Step is its finest notch: 1 for whole numbers. Max
          move is the most that it may change between two readings.
        </p>
      </div>
    </>
  );
}
