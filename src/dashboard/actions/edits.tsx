import type { JSX } from "preact";
import type { Session } from "../../schemas/replies.js";
import { listOf } from "../../words.js";
import { CHOICES, DESCRIPTORS, descriptorsOf, VALUES } from "../create/knob-rows.js";
import { OBJECTIVE_FIELDS } from "../create/objective-rows.js";
import { FieldRow } from "../parts/field-row.js";
import { objection, type Typed } from "../parts/typed.js";

// A row of the change dialog for each knob and objective, and the change that the row asks for.

type Knob = Session["parameters"][0];
type Objective = NonNullable<Session["objectives"]>[0];

export function KnobEdit({ knob, place }: { knob: Knob; place: number }): JSX.Element {
  const { name, min, max, maxMove, unit, choices, descriptors, values, context } = knob;
  const range = { min: { label: "Min", initial: min }, max: { label: "Max", initial: max } };
  const numeric = {
    ...(values ? { values: { ...VALUES, initial: values.join("  ") } } : range),
    ...(!context && { maxMove: { label: "Max move", initial: maxMove } }),
    unit: { label: "Unit", initial: unit },
  };
  const further = {
    choices: { ...CHOICES, rows: 2, label: "Further choices" },
    ...(descriptors && {
      descriptors: { ...DESCRIPTORS, rows: 2, placeholder: "a line for each" },
    }),
  };
  return (
    <FieldRow
      at={`parameters[${place}]`}
      label={name}
      class="knob-row"
      fields={choices ? further : numeric}
    >
      <legend>
        {name} {choices && <span class="hint">{listOf(choices)}</span>}
      </legend>
    </FieldRow>
  );
}

export function knobEditOf(typed: Typed, knob: Knob, place: number): object | undefined {
  const at = `parameters[${place}]`;
  const choices =
    typed.text(`${at}.choices`) === undefined ? undefined : typed.lines(`${at}.choices`);
  return editOf(typed, at, knob, ["min", "max", "maxMove"], {
    choices,
    descriptors: choices && descriptorsOf(typed, at, choices),
    values: typed.has(`${at}.values`) ? (typed.numbers(`${at}.values`) ?? []) : undefined,
  });
}

export function ObjectiveEdit(props: {
  objective: Objective;
  place: number;
  isAlone: boolean;
}): JSX.Element {
  const { objective, place, isAlone } = props;
  const keys = isAlone ? (["unit"] as const) : (["weight", "worst", "unit"] as const);
  const fields = keys.map((key) => [key, { ...OBJECTIVE_FIELDS[key], initial: objective[key] }]);
  return (
    <FieldRow
      at={`objectives[${place}]`}
      label={objective.name}
      class="knob-row"
      fields={Object.fromEntries(fields)}
    >
      <legend>{objective.name}</legend>
    </FieldRow>
  );
}

export const objectiveEditOf = (
  typed: Typed,
  objective: Objective,
  place: number,
): object | undefined => editOf(typed, `objectives[${place}]`, objective, ["weight", "worst"]);

function editOf<Thing extends { name: string }>(
  typed: Typed,
  at: string,
  thing: Thing,
  numbers: (keyof Thing & string)[],
  others: object = {},
): object | undefined {
  const cleared = numbers.find(
    (key) => thing[key] !== undefined && typed.get(`${at}.${key}`)?.trim() === "",
  );
  if (cleared)
    throw objection(`${at}.${cleared}`, `For ${thing.name}, this can be changed, but not removed.`);
  const edit = { ...typed.group(at, numbers), unit: typed.get(`${at}.unit`)?.trim(), ...others };
  return Object.values(edit).some((part) => part !== undefined)
    ? { name: thing.name, ...edit }
    : undefined;
}
