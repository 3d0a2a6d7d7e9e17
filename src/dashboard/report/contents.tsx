import type { JSX } from "preact";
import type { Front, Measurement } from "../../schemas/replies.js";
import { isRefused } from "../api/routes.js";
import { titleOf } from "../format.js";
import { FrontChart } from "../front/chart.js";
import { Card } from "../parts/card.js";
import { Notice } from "../parts/notice.js";
import { BudgetUsed, Status } from "../parts/status.js";
import { Time } from "../parts/time.js";
import { Plots } from "../plots/plots.js";
import { useView } from "../session/context.js";
import { Plan } from "../session/plan.js";
import { objectivesOf, readingOf } from "../session/quantities.js";
import { ReadingsTable } from "../session/readings-table.js";
import { Summary } from "../session/summary.js";
import { SurfaceMap } from "../why/surface.js";
import { Why } from "../why/why.js";
import type { Material } from "./gather.js";
import { FrontTable, KnobsTable } from "./tables.js";

/** The page's own cards, one after another. */
export function Contents(material: Material): JSX.Element {
  const { view, overview, changes, readings, analysis, surface, front } = material;
  const { session } = view;
  const rows = overview.measurements;
  return (
    <main class="page">
      <header class="identity">
        <h1>{titleOf(session)}</h1>
        <p class="standing">
          <Status status={session.status} />
          <BudgetUsed {...session} />
          <span>{session.reason}</span>
        </p>
        <p class="hint">
          A Tuneloop report, made <Time at={new Date().toISOString()} />. A figure after ± is one
          standard error.
        </p>
      </header>
      <Summary />
      <Plan title="The problem" changes={changes}>
        <KnobsTable />
      </Plan>
      {front &&
        (isRefused(front) ? (
          <Notice tone="plain">{front.refusal}</Notice>
        ) : (
          <TradeOff {...front} rows={rows} />
        ))}
      {isRefused(analysis) ? (
        <Notice tone="plain">{analysis.refusal}</Notice>
      ) : (
        <Why analysis={analysis}>
          {surface && !isRefused(surface) && (
            <SurfaceMap {...surface} rows={rows} quantity={readingOf(session)} />
          )}
        </Why>
      )}
      {rows.length > 0 && <Plots {...overview} />}
      {readings.length > 0 && (
        <Card title="Every reading" class="long">
          <ReadingsTable rows={readings} />
        </Card>
      )}
    </main>
  );
}

/** The first objective against each of the others. */
function TradeOff({ front, rows }: Front & { rows: readonly Measurement[] }): JSX.Element {
  const others = objectivesOf(useView().session).slice(1);
  return (
    <>
      {others.map((_, i) => (
        <FrontChart {...{ front, rows }} pair={[0, i + 1]} />
      ))}
      <FrontTable front={front} />
    </>
  );
}
