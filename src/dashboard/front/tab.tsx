import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { same } from "../../maths/vector.js";
import type { Front, Overview } from "../../schemas/replies.js";
import { Card } from "../parts/card.js";
import { Field } from "../parts/field.js";
import { Form } from "../parts/form.js";
import { PairPicker, type Pair } from "../parts/picker.js";
import type { Typed } from "../parts/typed.js";
import { useLiveView, useView } from "../session/context.js";
import { ExpectedFigures } from "../session/figures.js";
import { objectivesOf, quantitiesOf } from "../session/quantities.js";
import { Setting } from "../session/setting.js";
import { Answered, useAnswer } from "../why/answered.js";
import { expectedOf, FrontChart, inOrder, type Option } from "./chart.js";

const NONE = "None yet is expected to keep every limit and to be of interest on every count.";

export function FrontTab({ measurements: rows }: Overview): JSX.Element {
  const objectives = objectivesOf(useView().session);
  const [pair, setPair] = useState<Pair>([0, 1]);
  // The setting itself is kept, so that a new front cannot swap it under the person who reads it.
  const [chosen, choose] = useState<Option>();
  return (
    <Answered answer={useAnswer((routes) => routes<Front>("front"))}>
      {({ front }) => (
        <div class="columns uneven">
          <FrontChart {...{ front, pair, rows, chosen, choose }}>
            {objectives.length > 2 && (
              <div class="pickers">
                <PairPicker
                  names={objectives.map(({ name }) => name)}
                  pair={pair}
                  choose={setPair}
                />
              </div>
            )}
          </FrontChart>
          <div class="stack">
            <Chosen options={inOrder(front, objectives[pair[0]])} {...{ chosen, choose }} />
            <Weights />
          </div>
        </div>
      )}
    </Answered>
  );
}

function Chosen(props: {
  options: readonly Option[];
  chosen?: Option;
  choose(option: Option): void;
}): JSX.Element {
  const { options, chosen, choose } = props;
  const quantities = quantitiesOf(useView().session);
  const place = options.findIndex(({ vector }) => chosen && same(vector, chosen.vector));
  const step = (label: string, to: number): JSX.Element => (
    <button class="small" disabled={!options[to]} onClick={() => choose(options[to])}>
      {label}
    </button>
  );
  return (
    <Card
      title="A setting on the front"
      hint={options.length === 0 ? NONE : !chosen && "Click one in the plot, or step through them."}
      tools={[step("Previous", place - 1), step("Next", place + 1)]}
    >
      {chosen && (
        <>
          <Setting x={chosen.vector} isModest />
          <dl class="figures modest">
            <ExpectedFigures
              quantities={quantities}
              at={{ ...chosen, ...expectedOf(chosen, quantities[0]) }}
            />
          </dl>
        </>
      )}
    </Card>
  );
}

function Weights(): JSX.Element {
  const { session, live } = useLiveView();
  const objectives = session.objectives!;
  const submit = (typed: Typed): Promise<void> =>
    live.act(["changes"], {
      objectives: objectives.map(({ name, weight = 1 }, i) => ({
        name,
        weight: typed.text(`objectives[${i}].weight`) ?? weight,
      })),
    });
  return (
    <Card title="Weights" hint="They pick the setting to use from the front, with no new reading.">
      <Form action="Apply weights" submit={submit}>
        <div class="fields narrow">
          {objectives.map(({ name, weight = 1 }, i) => (
            <Field name={`objectives[${i}].weight`} label={name} initial={weight} />
          ))}
        </div>
      </Form>
    </Card>
  );
}
