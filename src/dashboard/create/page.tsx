import type { JSX } from "preact";
import { LIMITS } from "../../limits.js";
import type { Session } from "../../schemas/replies.js";
import { post, SESSIONS } from "../api/request.js";
import { Card } from "../parts/card.js";
import { Field } from "../parts/field.js";
import { Form } from "../parts/form.js";
import { rethrowByRow, type Typed } from "../parts/typed.js";
import { go, useTitle } from "../route.js";
import { knobOf, KnobRows, type KnobKind } from "./knob-rows.js";
import { MoreOptions } from "./more-options.js";
import { GOALS, objectiveOf, ObjectiveRows } from "./objective-rows.js";
import { FormulaField, formulasIn } from "./plan-fields.js";
import { useRows, type Row } from "./rows.js";

export function CreatePage(): JSX.Element {
  useTitle("New session");
  const knobs = useRows<KnobKind>(["range", "range"]);
  const objectives = useRows<null>([]);
  const { length: named } = objectives.all;
  const addObjective = named < LIMITS.objectives && (
    <button type="button" class="small" onClick={() => objectives.add(null)}>
      {named === 0 ? "Name the objective" : "Add an objective"}
    </button>
  );
  return (
    <div class="create">
      <h1>New session</h1>
      <Form action="Create session" submit={(typed) => create(typed, knobs.all, objectives.all)}>
        <Card
          title="What are you tuning?"
          hint={named === 0 && "For a unit, a target or several objectives, name the objective."}
          tools={addObjective}
        >
          <div class="fields">
            <Field name="name" label="Name" placeholder="such as flow reactor" takesFocus />
            {named === 0 && <Field name="goal" label="The reading should be" options={GOALS} />}
            <Field
              name="budget"
              label="Budget"
              placeholder="no limit"
              hint="The most readings to take."
            />
          </div>
          <ObjectiveRows rows={objectives} />
        </Card>
        <Card title="Knobs" hint="Each needs a name and a safe range. Blank rows are left out.">
          <KnobRows rows={knobs} />
          <p class="hint">
            Start is where the knob stands now. Step is its finest notch: 1 for whole numbers. Max
            move is the most that it may change between two readings.
          </p>
        </Card>
        <Card title="Rules">
          <FormulaField list="constraints" />
          <MoreOptions />
        </Card>
      </Form>
    </div>
  );
}

async function create(
  typed: Typed,
  knobs: readonly Row<KnobKind>[],
  objectives: readonly Row<null>[],
): Promise<void> {
  const filled = knobs.filter((row) => knobOf(typed, row));
  // With no row filled, the first is sent all the same, so that the objection has a place.
  const sent = filled.length > 0 ? filled : knobs.slice(0, 1);
  const method = typed.text("method.name");
  const plain = ["name", "budget", "batch", "noise", "track", "seed"];
  const idsOf = (rows: readonly Row<unknown>[]): number[] => rows.map(({ id }) => id);
  const { id } = await post<Session>(SESSIONS, {
    ...Object.fromEntries(plain.map((key) => [key, typed.text(key)])),
    ...(objectives.length > 0
      ? { objectives: objectives.map((row) => objectiveOf(typed, row, objectives.length === 1)) }
      : { goal: typed.text("goal") }),
    parameters: sent.map((row) => knobOf(typed, row) ?? { name: "" }),
    outputs: typed.lines("outputs"),
    ...formulasIn(typed),
    stopWhen: typed.group("stopWhen", ["value", "settled"]),
    method: method && { name: method },
  }).catch((error) =>
    rethrowByRow(error, { parameters: idsOf(sent), objectives: idsOf(objectives) }),
  );
  go({ page: "session", id });
}
