import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { orRefusal } from "../api/routes.js";
import { useLoaded } from "../api/use-loaded.js";
import { Card } from "../parts/card.js";
import { Form } from "../parts/form.js";
import { Notice } from "../parts/notice.js";
import { addressOf, type SessionRoute } from "../route.js";
import { useLiveView } from "../session/context.js";
import { settingLine } from "../session/rounding.js";
import { Sheet } from "../sheet/sheet.js";
import { Bench } from "./bench.js";
import { KnobFields } from "./knob-fields.js";
import { useWaiting } from "./point-in-hand.js";

const PAUSED = "The session is paused. Record a reading that you have taken, but set nothing new.";
const NO_POINT = "Waiting for a point. If none comes, other rigs hold the rest of the budget.";

/** What both ways of measuring by hand are given. */
export interface Hand {
  rig: string;
  /** Goes before their own hint, if there is one. */
  caution?: string;
  tools: JSX.Element;
}

/** Measuring one rig's points: one at a time, or as a sheet if they come in batches. */
export function ByHand(at: SessionRoute & { rig: string }): JSX.Element {
  const { session, rules } = useLiveView();
  const { rig, as = (session.batch ?? 1) > 1 ? "sheet" : "point" } = at;
  const hasNone = useWaiting(rig).length === 0;
  const refusal = useAsking(rig, hasNone);
  // New conditions replace the points, and the person who gave them needs no telling.
  const [updates, setUpdates] = useState(0);
  const [Way, other] = as === "sheet" ? [Sheet, "point"] : [Bench, "sheet"];
  const tools = (
    <>
      <a class="button small" href={addressOf({ ...at, as: other })}>
        {other === "sheet" ? "As a sheet" : "One by one"}
      </a>
      <a class="button small" href={addressOf({ page: "session", id: session.id })}>
        Close
      </a>
    </>
  );
  const caution = session.status === "paused" ? PAUSED : hasNone && !refusal ? NO_POINT : undefined;
  return (
    <>
      {refusal && <Notice tone="bad">{refusal}</Notice>}
      <Way key={updates} {...{ rig, caution, tools }} />
      {rules.axes.some((axis) => axis.isContext) && (
        <Conditions
          key={`conditions ${updates}`}
          rig={rig}
          onUpdated={() => setUpdates(updates + 1)}
        />
      )}
    </>
  );
}

function Conditions({ rig, onUpdated }: { rig: string; onUpdated(): void }): JSX.Element {
  const { session, rules, live } = useLiveView();
  const axes = rules.axes.filter((axis) => axis.isContext);
  const now = session.estimate.vector.filter((_, i) => rules.axes[i].isContext);
  return (
    <Card
      title="Have the conditions changed?"
      hint={`The points are for ${settingLine({ axes }, now, Infinity)}. New values replace the points that are waiting.`}
    >
      <Form
        action="Update the points"
        submit={(typed) =>
          live.act(["ask"], { rig, context: typed.group("context", rules.names) }).then(onUpdated)
        }
      >
        <KnobFields axes={axes} prefix="context" placeholder="unchanged" />
      </Form>
    </Card>
  );
}

/** Asks for points whenever the rig has none and the session runs. Gives the refusal, if any. */
function useAsking(rig: string, hasNone: boolean): string | undefined {
  const { session, live } = useLiveView();
  const isWanting = hasNone && session.status === "running";
  return useLoaded(
    async () => (isWanting ? (await orRefusal(live.act(["ask"], { rig })))?.refusal : undefined),
    [isWanting && session.version],
  );
}
