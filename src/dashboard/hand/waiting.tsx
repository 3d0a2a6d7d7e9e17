import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { WithdrawDialog } from "../actions/ending.js";
import { pathOf } from "../api/request.js";
import { Card } from "../parts/card.js";
import { Curl } from "../parts/curl.js";
import { addressOf } from "../route.js";
import { useView } from "../session/context.js";
import { quantitiesOf } from "../session/quantities.js";
import { SettingsTable } from "../session/settings-table.js";

const MOST_POINTS = 4;

/** The points that each rig holds; before any has asked, how to begin. */
export function Waiting(): JSX.Element {
  const { session } = useView();
  const { id, rigs } = session;
  const outputs = quantitiesOf(session)
    .slice(1)
    .map(({ name }) => name);
  const [doomed, setDoomed] = useState<string>();
  if (rigs.length === 0) return <FirstSteps id={id} outputs={outputs} />;
  return (
    <Card title="Waiting to be measured">
      <ul class="rigs">
        {rigs.map(({ name, points, unsure }) => (
          <li key={name}>
            {rigs.length > 1 && <strong>Rig {name}</strong>}
            {unsure && (
              <p class="hint">
                It is not certain where the rig stands, so the next move is one that is safe from
                wherever it may be.
              </p>
            )}
            {points.length > 0 && (
              <SettingsTable name="Point" rows={points.slice(0, MOST_POINTS)} />
            )}
            {points.length > MOST_POINTS && <p>and {points.length - MOST_POINTS} more</p>}
            {points.length === 0 && <p class="quiet">Nothing, until the rig asks again.</p>}
            {points.length > 0 && (
              <div class="tools">
                <a class="button small" href={addressOf({ page: "session", id, rig: name })}>
                  Enter readings
                </a>
                <button class="small" onClick={() => setDoomed(name)}>
                  Withdraw
                </button>
              </div>
            )}
          </li>
        ))}
      </ul>
      {doomed && <WithdrawDialog rig={doomed} onClose={() => setDoomed(undefined)} />}
    </Card>
  );
}

function FirstSteps({ id, outputs }: { id: string; outputs: readonly string[] }): JSX.Element {
  const reading = {
    point: 1,
    value: 71.3,
    outputs: outputs.length > 0 ? Object.fromEntries(outputs.map((name) => [name, 0])) : undefined,
  };
  return (
    <Card
      title="Take the first reading"
      hint="Press “Measure by hand” above. Or have a script ask for points, and tell what it reads:"
    >
      <Curl path={pathOf(id, "ask")} />
      <Curl path={pathOf(id, "tell")} body={JSON.stringify(reading)} />
    </Card>
  );
}
