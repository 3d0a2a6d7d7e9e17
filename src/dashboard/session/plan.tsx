import type { ComponentChildren, JSX } from "preact";
import type { ChangeLog } from "../../schemas/replies.js";
import type { Change } from "../../schemas/spec.js";
import { listOf } from "../../words.js";
import { get, pathOf } from "../api/request.js";
import { useLoaded } from "../api/use-loaded.js";
import { count, timeText } from "../format.js";
import { Card } from "../parts/card.js";
import { Shortlist } from "../parts/shortlist.js";
import { useView } from "./context.js";

const MOST_CHANGES = 10;

export function Plan(): JSX.Element {
  const { session, rules } = useView();
  const { id, name, budget, constraints, softConstraints, method, seed, createdAt } = session;
  const log = useLoaded(
    () => get<ChangeLog>(pathOf(id, "changes")),
    [rules, name, budget, softConstraints.join()],
  );
  const changes = log?.changes.slice(-MOST_CHANGES).toReversed() ?? [];
  return (
    <Card title="About this session">
      <dl class="facts">
        <Fact name="Hard rules">
          <Formulas formulas={constraints} />
        </Fact>
        {softConstraints.length > 0 && (
          <Fact name="Soft limits">
            <Formulas formulas={softConstraints} />
          </Fact>
        )}
        {changes.length > 0 && (
          <Fact name="Latest changes">
            {changes.map(({ at, used, change }) => (
              <p>
                {describe(change)}{" "}
                <span class="hint">
                  after {count(used, "reading")}, {timeText(at)}
                </span>
              </p>
            ))}
          </Fact>
        )}
        <Fact name="Method">
          {method.name}, seed {seed}
        </Fact>
        <Fact name="Created">{timeText(createdAt)}</Fact>
        <Fact name="Id">
          <code>{id}</code>
        </Fact>
      </dl>
    </Card>
  );
}

function Fact({ name, children }: { name: string; children: ComponentChildren }): JSX.Element {
  return (
    <>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </>
  );
}

function Formulas({ formulas }: { formulas: readonly string[] }): JSX.Element {
  if (formulas.length === 0) return <>None beyond the knobs' own</>;
  return (
    <Shortlist names={formulas} size={12}>
      {(places) => places.map((i) => <code class="formula">{formulas[i]}</code>)}
    </Shortlist>
  );
}

function describe({ name, parameters = [], constraints, softConstraints, budget }: Change): string {
  const parts = [
    ...parameters.flatMap(({ name: knob, ...fields }) =>
      Object.entries(fields).map(([field, value]) => `${field} of ${knob} set to ${value}`),
    ),
    constraints && "hard rules replaced",
    softConstraints && "soft limits replaced",
    budget !== undefined && (budget === null ? "budget lifted" : `budget set to ${budget}`),
    name !== undefined && "renamed",
  ];
  return listOf(parts.filter((part) => typeof part === "string"));
}
