import type { ComponentChildren, JSX } from "preact";
import type { ChangeLog, Session } from "../../schemas/replies.js";
import { count } from "../format.js";
import { Card } from "../parts/card.js";
import { useIsPaper } from "../parts/paper.js";
import { Shortlist } from "../parts/shortlist.js";
import { Time } from "../parts/time.js";
import { changeText } from "./change-text.js";
import { useView } from "./context.js";
import { FORMULA_LISTS, FORMULAS } from "./formulas.js";
import { aimText, objectivesOf } from "./quantities.js";

const MOST_CHANGES = 10;

interface Props extends Partial<ChangeLog> {
  title: string;
  children?: ComponentChildren;
}

export function Plan({ title, changes = [], children }: Props): JSX.Element {
  const { session } = useView();
  const { id, method, seed, batch, noise, createdAt } = session;
  const isPaper = useIsPaper();
  const lists = FORMULA_LISTS.filter((list) => list === "constraints" || session[list]?.length);
  return (
    <Card title={title}>
      {children}
      <dl class="facts">
        <Fact name="Aim">
          {aimsOf(session).map((aim) => (
            <p>{aim}</p>
          ))}
        </Fact>
        {lists.map((list) => (
          <Fact name={FORMULAS[list].label}>
            <Formulas formulas={session[list]!} />
          </Fact>
        ))}
        <Fact name="Stops when">{stopText(session)}</Fact>
        <Fact name="Batch">{batch !== undefined && count(batch, "point")}</Fact>
        <Fact name="Known noise">{noise !== undefined && String(noise)}</Fact>
        {changes.length > 0 && (
          <Fact name={isPaper ? "Changes" : "Latest changes"}>
            {(isPaper ? changes : changes.slice(-MOST_CHANGES).toReversed()).map((entry) => (
              <p>
                {changeText(entry.change)}{" "}
                <span class="hint">
                  after {count(entry.used, "reading")}, <Time at={entry.at} />
                </span>
              </p>
            ))}
          </Fact>
        )}
        <Fact name="Method">
          {method.name}, seed {seed}
        </Fact>
        <Fact name="Created">
          <Time at={createdAt} />
        </Fact>
        <Fact name="Id">
          <code>{id}</code>
        </Fact>
      </dl>
    </Card>
  );
}

function Fact(props: { name: string; children: ComponentChildren }): JSX.Element | null {
  if (!props.children) return null;
  return (
    <>
      <dt>{props.name}</dt>
      <dd>{props.children}</dd>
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

function aimsOf(session: Session): string[] {
  return objectivesOf(session).map((objective, i, { length }) => {
    const { worst, weight = 1 } = session.objectives?.[i] ?? {};
    const parts = [
      aimText(objective),
      worst !== undefined && `of no interest beyond ${worst}`,
      length > 1 && `weight ${weight}`,
    ];
    return `${objective.name}: ${parts.filter(Boolean).join(", ")}`;
  });
}

function stopText({ stopWhen: { value, settled } = {} }: Session): string {
  const causes = [
    value !== undefined && `The estimate is shown to reach ${value}.`,
    settled && "More readings are unlikely to pay.",
  ];
  return causes.filter(Boolean).join(" Or: ");
}
