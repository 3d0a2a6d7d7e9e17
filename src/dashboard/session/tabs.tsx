import type { JSX } from "preact";
import type { Overview } from "../../schemas/replies.js";
import { get, pathOf } from "../api/request.js";
import { useLoaded } from "../api/use-loaded.js";
import { FrontTab } from "../front/tab.js";
import { Plots } from "../plots/plots.js";
import { addressOf, type SessionRoute } from "../route.js";
import { WhatIfTab } from "../what-if/tab.js";
import { WhyTab } from "../why/tab.js";
import { useView } from "./context.js";

const TABS = [
  { tab: undefined, title: "Progress", Content: Plots },
  { tab: "why", title: "Why this setting", Content: WhyTab },
  { tab: "what-if", title: "What if", Content: WhatIfTab },
  { tab: "front", title: "Trade-off", Content: FrontTab },
];

/** The model is asked only while one of its tabs is open. */
export function Tabs({ at }: { at: SessionRoute }): JSX.Element {
  const { id, version, objectives = [] } = useView().session;
  const overview = useLoaded(() => get<Overview>(pathOf(id, "overview")), [version]);
  const tabs = TABS.filter(({ tab }) => tab !== "front" || objectives.length > 1);
  const open = tabs.find(({ tab }) => tab === at.tab) ?? tabs[0];
  return (
    <>
      <nav class="tabs" aria-label="Views">
        {tabs.map(({ tab, title }) => (
          <a href={addressOf({ ...at, tab })} aria-current={tab === open.tab}>
            {title}
          </a>
        ))}
      </nav>
      <div class="stack tab">
        {overview ? <open.Content {...overview} /> : <p class="loading">Loading the plots…</p>}
      </div>
    </>
  );
}
