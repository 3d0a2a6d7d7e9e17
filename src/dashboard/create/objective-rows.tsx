import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { FieldRow } from "../parts/field-row.js";
import { objection, type Typed } from "../parts/typed.js";
import { Removable, type Row, type Rows } from "./rows.js";

export const GOALS = { minimize: "As low as possible", maximize: "As high as possible" };

export const OBJECTIVE_FIELDS = {
  unit: { label: "Unit", placeholder: "none" },
  worst: { label: "Worst of interest", placeholder: "any" },
  weight: { label: "Weight", placeholder: "1" },
};

export function ObjectiveRows({ rows }: { rows: Rows<null> }): JSX.Element {
  return (
    <>
      {rows.all.map(({ id }, i) => (
        <Removable key={id} name={`objective ${i + 1}`} remove={() => rows.remove(id)}>
          <ObjectiveRow id={id} label={`Objective ${i + 1}`} isAlone={rows.all.length === 1} />
        </Removable>
      ))}
    </>
  );
}

function ObjectiveRow({
  id,
  label,
  isAlone,
}: {
  id: number;
  label: string;
  isAlone: boolean;
}): JSX.Element {
  const [goal, setGoal] = useState("");
  const { unit, ...forSeveral } = OBJECTIVE_FIELDS;
  return (
    <FieldRow
      at={`objectives[${id}]`}
      label={label}
      class="knob-row"
      fields={{
        name: { label: "Objective", placeholder: "such as yield", takesFocus: true },
        unit,
        goal: {
          label: "It should be",
          options: { "": "Choose…", ...GOALS, target: "At a target" },
          onText: setGoal,
        },
        ...(goal === "target" && { target: { label: "Target" } }),
        ...(!isAlone && forSeveral),
      }}
    />
  );
}

export function objectiveOf(typed: Typed, { id }: Row<null>, isAlone: boolean): object {
  const at = `objectives[${id}]`;
  const [goal, target] = [typed.text(`${at}.goal`), typed.text(`${at}.target`)];
  if (!goal) throw objection(`${at}.goal`, "Say which way is better.");
  if (goal === "target" && !target)
    throw objection(`${at}.target`, "Give the value to bring it to.");
  return {
    name: "",
    ...typed.group(at, ["name", ...(isAlone ? ["unit"] : Object.keys(OBJECTIVE_FIELDS))]),
    ...(goal === "target" ? { target } : { goal }),
  };
}
