import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { ChangeLog, Measurement, Session } from "../../schemas/replies.js";
import { Rules } from "../../space/rules.js";
import { AmendDialog } from "../actions/amend.js";
import { RetractDialog } from "../actions/retract.js";
import { Paused } from "../actions/way-back.js";
import { LiveSession } from "../api/live-session.js";
import { get, pathOf } from "../api/request.js";
import { useLoaded } from "../api/use-loaded.js";
import { titleOf } from "../format.js";
import { ByHand } from "../hand/by-hand.js";
import { Waiting } from "../hand/waiting.js";
import { addressOf, useTitle, type SessionRoute } from "../route.js";
import { useShared } from "../shared.js";
import { useView, ViewContext, type Correction } from "./context.js";
import { FORMULA_LISTS } from "./formulas.js";
import { Heading } from "./heading.js";
import { Log } from "./log.js";
import { Plan } from "./plan.js";
import { Summary } from "./summary.js";
import { Tabs } from "./tabs.js";

export function SessionPage({ at }: { at: SessionRoute }): JSX.Element {
  const live = useMemo(() => new LiveSession(at.id), [at.id]);
  useLayoutEffect(() => () => live.close(), [live]);
  const session = useShared(live.state);
  if (session === "loading") return <p class="loading">Loading…</p>;
  if (session === "missing") return <Missing />;
  // What was loaded for fewer knobs must not be drawn against more.
  return <Found key={session.parameters.length} {...{ session, live, at }} />;
}

function Missing(): JSX.Element {
  useTitle("No such session");
  return (
    <section class="card slim">
      <h1>There is no such session</h1>
      <p class="quiet">It has been deleted, or the address is wrong.</p>
      <a href={addressOf({ page: "list" })}>See all sessions</a>
    </section>
  );
}

interface Props {
  session: Session;
  live: LiveSession;
  at: SessionRoute;
}

const CORRECTIONS = { amend: AmendDialog, retract: RetractDialog };

function Found({ session, live, at }: Props): JSX.Element {
  useTitle(titleOf(session));
  const plan = JSON.stringify([session.parameters, session.constraints]);
  const rules = useMemo(() => new Rules(session), [plan]);
  const [fixing, setFixing] = useState<{ row: Measurement; how: Correction }>();
  const correct = (row: Measurement, how: Correction): void => setFixing({ row, how });
  const Dialog = fixing && CORRECTIONS[fixing.how];
  const isOpen = session.status !== "done";
  const isByHand = isOpen && at.rig !== undefined;
  return (
    <ViewContext.Provider value={{ session, rules, live, correct }}>
      <Heading isByHand={isByHand} />
      {(session.status === "paused" || session.pausedBy) && <Paused />}
      {isByHand && <ByHand key={at.rig} {...at} rig={at.rig!} />}
      <Summary isByHand={isByHand} />
      {session.stored > 0 && <Tabs at={at} />}
      {isOpen && !isByHand && <Waiting />}
      {session.stored > 0 && <Log />}
      <About />
      {Dialog && (
        <Dialog
          row={fixing.row}
          onClose={() => setFixing((now) => (now === fixing ? undefined : now))}
        />
      )}
    </ViewContext.Provider>
  );
}

function About(): JSX.Element {
  const { session, rules } = useView();
  const { id, name, budget, batch, stopWhen, objectives } = session;
  const plan = [
    name,
    budget,
    batch,
    stopWhen,
    objectives,
    FORMULA_LISTS.map((list) => session[list]),
  ];
  const log = useLoaded(() => get<ChangeLog>(pathOf(id, "changes")), [rules, JSON.stringify(plan)]);
  return <Plan title="About this session" {...log} />;
}
