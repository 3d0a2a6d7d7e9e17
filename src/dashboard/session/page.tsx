import type { JSX } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import type { Session } from "../../schemas/replies.js";
import { Rules } from "../../space/rules.js";
import { LiveSession } from "../api/live-session.js";
import { titleOf } from "../format.js";
import { Bench } from "../hand/bench.js";
import { Waiting } from "../hand/waiting.js";
import { Notice } from "../parts/notice.js";
import { Plots } from "../plots/plots.js";
import { addressOf, useTitle } from "../route.js";
import { useShared } from "../shared.js";
import { Answer } from "./answer.js";
import { ViewContext } from "./context.js";
import { Heading } from "./heading.js";
import { Log } from "./log.js";
import { Outlook } from "./outlook.js";
import { Plan } from "./plan.js";

export function SessionPage({ id, rig }: { id: string; rig?: string }): JSX.Element {
  const live = useMemo(() => new LiveSession(id), [id]);
  useLayoutEffect(() => () => live.close(), [live]);
  const session = useShared(live.state);
  if (session === "loading") return <p class="loading">Loading…</p>;
  if (session === "missing") return <Missing />;
  return <Found {...{ session, live, rig }} />;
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
  rig?: string;
}

function Found({ session, live, rig }: Props): JSX.Element {
  useTitle(titleOf(session));
  const plan = JSON.stringify([session.parameters, session.constraints]);
  const rules = useMemo(() => new Rules(session), [plan]);
  const isOpen = session.status !== "done";
  const isByHand = isOpen && rig !== undefined;
  return (
    <ViewContext.Provider value={{ session, rules, live }}>
      <Heading isByHand={isByHand} />
      {session.status === "paused" && <Notice tone="warning">{session.reason}</Notice>}
      {isByHand && <Bench key={rig} rig={rig} />}
      <div class="columns uneven">
        <Answer isByHand={isByHand} />
        <Outlook />
      </div>
      {session.warnings.map(({ message }) => (
        <Notice tone="warning">{message}</Notice>
      ))}
      {session.stored > 0 && <Plots />}
      {isOpen && !isByHand && <Waiting />}
      {session.stored > 0 && <Log />}
      <Plan />
    </ViewContext.Provider>
  );
}
