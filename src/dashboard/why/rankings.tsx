import type { JSX } from "preact";
import type { Analysis } from "../../schemas/replies.js";
import { percent } from "../chart/frame.js";
import { scaleAround, shareOf, type Scale } from "../chart/scale.js";
import { Card } from "../parts/card.js";
import { Shortlist } from "../parts/shortlist.js";
import { useView } from "../session/context.js";
import { expectedLine, likelyRange, SURE_ERRORS } from "../session/expected.js";
import { lossOf, nounOf, readingOf } from "../session/quantities.js";
import { Caveats } from "./prediction.js";

type Slice = Analysis["slices"][0];

/** Each knob's choices, the best first and the forbidden last. */
export function Rankings({ slices }: Analysis): JSX.Element | null {
  const { session } = useView();
  const ranked = slices.filter(({ points }) => typeof points[0]?.at === "string");
  if (ranked.length === 0) return null;
  const points = ranked.flatMap((slice) => slice.points).filter(({ feasible }) => feasible);
  const scale = scaleAround(points.flatMap(likelyRange));
  return (
    <Card
      title="The choices, ranked"
      hint={
        `The expected ${nounOf(readingOf(session))} with each choice, while the other knobs stay at ` +
        `the setting to use. A bar reaches ${SURE_ERRORS} standard errors: where bars overlap, the order is not sure. A choice that is forbidden here may be allowed at another setting.`
      }
    >
      <div class="multiples wide">
        {ranked.map((slice) => (
          <Ranking key={slice.parameter} {...slice} scale={scale} />
        ))}
      </div>
    </Card>
  );
}

function Ranking({ parameter, points, scale }: Slice & { scale: Scale }): JSX.Element {
  const { session } = useView();
  const reading = readingOf(session);
  const rows = points.toSorted(
    (a, b) =>
      Number(b.feasible) - Number(a.feasible) ||
      lossOf(reading, a.value) - lossOf(reading, b.value),
  );
  return (
    <figure aria-label={`Ranking of ${parameter}`}>
      <figcaption>{parameter}</figcaption>
      <Shortlist names={rows.map(({ at }) => String(at))} size={12}>
        {(places) => (
          <ol class="ranking">
            {places.map((i) => (
              <Choice
                {...rows[i]}
                scale={scale}
                isNow={rows[i].at === session.estimate.x[parameter]}
              />
            ))}
          </ol>
        )}
      </Shortlist>
    </figure>
  );
}

function Choice(props: Slice["points"][0] & { scale: Scale; isNow: boolean }): JSX.Element {
  const { at, value, feasible, guess, scale, isNow } = props;
  const { unit } = readingOf(useView().session);
  const [low, high, middle] = [...likelyRange(props), value].map((v) => percent(shareOf(scale, v)));
  return (
    <li class={isNow ? "now" : guess ? "guessed" : ""}>
      <span>
        {at} {isNow && <span class="tag">to use</span>}
        <Caveats prediction={props} />
      </span>
      <svg aria-hidden>
        {feasible && <line x1={low} x2={high} y1="50%" y2="50%" />}
        {feasible && <circle cx={middle} cy="50%" r="4.5" />}
      </svg>
      <span>{feasible && expectedLine(props, unit)}</span>
    </li>
  );
}
