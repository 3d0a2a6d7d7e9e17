import type { JSX } from "preact";
import { sum } from "../../maths/vector.js";
import { count } from "../format.js";
import { Card } from "../parts/card.js";
import { Name } from "../parts/name.js";

const MOST_BARS = 10;

const percent = (share: number): string =>
  share > 0 && share < 0.005 ? "<1%" : `${Math.round(100 * share)}%`;

export function Influence({ influence }: { influence: Record<string, number> }): JSX.Element {
  const ranked = Object.entries(influence).sort(([, a], [, b]) => b - a);
  const rest = ranked.slice(MOST_BARS).map(([, share]) => share);
  return (
    <Card title="Which knobs matter" hint="Each knob's share of the changes in the reading.">
      <dl class="influence">
        {ranked.slice(0, MOST_BARS).map(([name, share]) => (
          <div key={name}>
            <dt>
              <Name text={name} />
            </dt>
            <dd>
              <progress value={share} max={1} aria-hidden />
              <span>{percent(share)}</span>
            </dd>
          </div>
        ))}
      </dl>
      {rest.length > 0 && (
        <p class="hint">
          The other {count(rest.length, "knob")}: {percent(sum(rest))} in all.
        </p>
      )}
    </Card>
  );
}
