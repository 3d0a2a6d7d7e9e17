import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Session } from "../../schemas/replies.js";
import { post, SESSIONS } from "../api/request.js";
import { Card } from "../parts/card.js";
import { Field } from "../parts/field.js";
import { Form } from "../parts/form.js";
import { rethrowByRow, type Typed } from "../parts/typed.js";
import { go, useTitle } from "../route.js";
import { KNOB_FIELDS, KnobRows } from "./knob-rows.js";
import { MoreOptions } from "./more-options.js";

const GOALS = { minimize: "As low as possible", maximize: "As high as possible" };

export function CreatePage(): JSX.Element {
  useTitle("New session");
  const [rows, setRows] = useState([0, 1]);
  return (
    <div class="create">
      <h1>New session</h1>
      <Form action="Create session" submit={(typed) => create(typed, rows)}>
        <Card title="What are you tuning?">
          <div class="fields">
            <Field name="name" label="Name" placeholder="such as flow reactor" takesFocus />
            <Field name="goal" label="The reading should be" options={GOALS} />
            <Field
              name="budget"
              label="Budget"
              placeholder="no limit"
              hint="The most readings to take."
            />
          </div>
        </Card>
        <Card title="Knobs" hint="Each needs a name and a safe range. Blank rows are left out.">
          <KnobRows rows={rows} setRows={setRows} />
        </Card>
        <Card title="Rules">
          <Field
            name="constraints"
            label="Hard rules"
            rows={2}
            placeholder="such as temperature + 5*feed <= 125"
            hint="Optional, one a line. You are never asked for a setting that breaks one."
          />
          <MoreOptions />
        </Card>
      </Form>
    </div>
  );
}

async function create(typed: Typed, rows: readonly number[]): Promise<void> {
  const knobIn = (row: number): object | undefined =>
    typed.group(`parameters[${row}]`, KNOB_FIELDS);
  // With no row filled, the first is sent all the same, so that the objection has a place.
  const sent = rows.some(knobIn) ? rows.filter(knobIn) : rows.slice(0, 1);
  const method = typed.text("method.name");
  const { id } = await post<Session>(SESSIONS, {
    name: typed.text("name"),
    goal: typed.text("goal"),
    budget: typed.text("budget"),
    parameters: sent.map((row) => ({ name: "", ...knobIn(row) })),
    constraints: typed.lines("constraints"),
    outputs: typed.lines("outputs"),
    softConstraints: typed.lines("softConstraints"),
    track: typed.text("track"),
    seed: typed.text("seed"),
    method: method && { name: method },
  }).catch((error) => rethrowByRow(error, sent));
  go({ page: "session", id });
}
