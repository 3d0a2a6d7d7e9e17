import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { FieldRow } from "../parts/field-row.js";
import { numbersIn, objection, type Typed } from "../parts/typed.js";
import { Removable, type Row, type Rows } from "./rows.js";

const name = { label: "Knob" };
const unit = { label: "Unit", placeholder: "none" };
const maxMove = { label: "Max move", placeholder: "any" };
// The API's defaults are blank, so that choosing one does not make an empty row count.
const scales = { "": "Linear", log: "Log" };
const role = {
  label: "It is",
  options: {
    "": "Set for each point",
    perBatch: "Set once for a batch",
    context: "Observed, not set",
  },
};

export const CHOICES = { label: "Choices", rows: 3, placeholder: "one a line" };
export const VALUES = { label: "Values", placeholder: "such as 1  2.2  4.7" };
export const DESCRIPTORS = {
  label: "Descriptors",
  rows: 3,
  placeholder: "optional: a line of numbers for each choice",
};

const KINDS = {
  range: {
    button: "Add a knob",
    fields: {
      name,
      min: { label: "Min" },
      max: { label: "Max" },
      unit,
      start: { label: "Start", placeholder: "middle" },
      step: { label: "Step", placeholder: "any" },
      maxMove,
      scale: { label: "Scale", options: { ...scales, periodic: "Periodic" } },
    },
  },
  choices: {
    button: "Add choices",
    fields: {
      name,
      choices: CHOICES,
      descriptors: DESCRIPTORS,
      start: { label: "Start", placeholder: "first" },
    },
  },
  values: {
    button: "Add listed values",
    fields: {
      name,
      values: VALUES,
      unit,
      start: { label: "Start", placeholder: "middle" },
      maxMove,
      scale: { label: "Scale", options: scales },
    },
  },
};

export type KnobKind = keyof typeof KINDS;

/** With `areLate`, the knobs join a session that is under way. */
export function KnobRows({
  rows,
  areLate,
}: {
  rows: Rows<KnobKind>;
  areLate?: boolean;
}): JSX.Element {
  const [hasRoles, setHasRoles] = useState(false);
  return (
    <>
      {rows.all.map(({ id, kind, isAdded }, i) => {
        const { start: _, ...fields } = KINDS[kind].fields;
        const label = `${areLate ? "New knob" : "Knob"} ${i + 1}`;
        return (
          <Removable key={id} name={label.toLowerCase()} remove={() => rows.remove(id)}>
            <FieldRow
              at={`parameters[${id}]`}
              label={label}
              class="knob-row"
              fields={{
                ...(areLate ? { ...fields, was: { label: "Until now" } } : KINDS[kind].fields),
                name: { ...name, takesFocus: isAdded },
                ...(hasRoles && { role }),
              }}
            />
          </Removable>
        );
      })}
      <div class="buttons">
        {Object.entries(KINDS).map(([kind, { button }]) => (
          <button type="button" onClick={() => rows.add(kind as KnobKind)}>
            {button}
          </button>
        ))}
        {!hasRoles && rows.all.length > 0 && (
          <button type="button" class="link" onClick={() => setHasRoles(true)}>
            Is one only observed, or shared by a batch?
          </button>
        )}
      </div>
    </>
  );
}

/** The parameter that a row describes; undefined if it is blank. */
export function knobOf(typed: Typed, { id, kind }: Row<KnobKind>): object | undefined {
  const at = `parameters[${id}]`;
  const filled = typed.group(at, [...Object.keys(KINDS[kind].fields), "was", "role"]);
  if (!filled) return undefined;
  const { role: flag, scale, ...fields } = filled;
  const choices = kind === "choices" ? (typed.lines(`${at}.choices`) ?? []) : undefined;
  return {
    ...{ name: "", ...fields, choices },
    descriptors: choices && descriptorsOf(typed, at, choices),
    values: kind === "values" ? (typed.numbers(`${at}.values`) ?? []) : undefined,
    ...(scale === "periodic" ? { periodic: true } : { scale }),
    ...(flag && { [flag]: true }),
  };
}

/** One line for each choice, in their order. */
export function descriptorsOf(
  typed: Typed,
  at: string,
  choices: readonly string[],
): object | undefined {
  const lines = typed.lines(`${at}.descriptors`) ?? [];
  if (lines.length === 0) return undefined;
  if (lines.length !== choices.length) {
    throw objection(
      `${at}.descriptors`,
      `Give one line for each choice: ${choices.length} in all.`,
    );
  }
  return Object.fromEntries(choices.map((choice, i) => [choice, numbersIn(lines[i])]));
}
