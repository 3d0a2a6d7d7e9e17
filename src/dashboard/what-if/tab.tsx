import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Predictions } from "../../schemas/replies.js";
import { Card } from "../parts/card.js";
import { Notice } from "../parts/notice.js";
import { Shortlist } from "../parts/shortlist.js";
import { useView } from "../session/context.js";
import { expectedLine } from "../session/expected.js";
import { ExpectedFigures } from "../session/figures.js";
import { nounOf, quantitiesOf } from "../session/quantities.js";
import { Answered, useAnswer } from "../why/answered.js";
import { CAVEATS, type Prediction } from "../why/prediction.js";
import { Dial } from "./dial.js";

export function WhatIfTab(): JSX.Element {
  const { session, rules } = useView();
  // Only the knobs that were moved, so that the rest follow the estimate.
  const [moved, setMoved] = useState(new Map<string, string>());
  const answer = useAnswer(
    async (routes) => {
      const points = [{ x: Object.fromEntries(moved) }];
      return { moved, ...(await routes<Predictions>("predict", { points })) };
    },
    [moved],
  );
  const reset = (
    <button class="small" disabled={moved.size === 0} onClick={() => setMoved(new Map())}>
      Reset
    </button>
  );
  return (
    <div class="columns uneven what-if">
      <Card
        title="Move the knobs"
        hint="This only asks the model. The rig stays as it is."
        tools={reset}
      >
        <Shortlist names={rules.names} size={16}>
          {(places) => (
            <div class="dials">
              {places.map((i) => (
                <Dial
                  key={i}
                  axis={rules.axes[i]}
                  centre={session.estimate.vector[i]}
                  text={moved.get(rules.names[i])}
                  set={(text) => setMoved(new Map(moved).set(rules.names[i], text))}
                />
              ))}
            </div>
          )}
        </Shortlist>
      </Card>
      <Card title="What to expect">
        <Answered answer={answer}>
          {(loaded) => (
            <div class="stack" aria-busy={loaded.moved !== moved}>
              <Outcome prediction={loaded.predictions[0]} />
            </div>
          )}
        </Answered>
      </Card>
    </div>
  );
}

function Outcome({ prediction }: { prediction: Prediction }): JSX.Element {
  const { session } = useView();
  const quantities = quantitiesOf(session);
  const atEstimate = quantities.flatMap((quantity) => {
    const expected = quantity.expected(session.estimate);
    return expected ? `${nounOf(quantity)} ${expectedLine(expected, quantity.unit)}` : [];
  });
  return (
    <>
      <dl class="figures" aria-live="polite">
        <ExpectedFigures quantities={quantities} at={prediction} />
      </dl>
      {CAVEATS.forbidden.holds(prediction) && (
        <Notice tone="bad">Do not set this: it breaks a hard rule, a bound or a step.</Notice>
      )}
      {CAVEATS.unsafe.holds(prediction) && (
        <Notice tone="warning">This is not known to keep the safe limits.</Notice>
      )}
      {prediction.guess && <Notice tone="plain">This is a guess: no reading is near.</Notice>}
      {atEstimate.length > 0 && <p class="hint">At the setting to use: {atEstimate.join(", ")}.</p>}
    </>
  );
}
