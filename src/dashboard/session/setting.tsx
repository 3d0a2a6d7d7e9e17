import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { clamp, largest, type Vector } from "../../maths/vector.js";
import type { Axis } from "../../space/axis.js";
import { Name } from "../parts/name.js";
import { Shortlist } from "../parts/shortlist.js";
import { useView } from "./context.js";
import { boundsText, exactText, settingTexts } from "./rounding.js";

const FEW_KNOBS = 4;
const MANY_KNOBS = 12;
const PAGE_SIZE = 24;
/** Values up to this long share one size of type, which then stays put as their digits change. */
const USUAL_CHARACTERS = 7;
/** Names up to this long get a column in which they need not wrap. */
const LONGEST_NAME = 22;

/** A value for every knob, in type that can be read from across the room. */
export function Setting({ x, isModest }: { x: Vector; isModest?: boolean }): JSX.Element {
  const { rules, session } = useView();
  const texts = useMemo(() => settingTexts(rules, x, session.estimate.vector), [rules, x]);
  const size = x.length > MANY_KNOBS ? "dense" : isModest || x.length > FEW_KNOBS ? "modest" : "";
  const width = Math.min(LONGEST_NAME, largest(rules.names.map(({ length }) => length)));
  return (
    <Shortlist names={rules.names} size={PAGE_SIZE}>
      {(places) => (
        <dl class={`setting ${size}`} style={{ "--name": `${width}ch` }}>
          {places.map((i) => (
            <Knob key={i} axis={rules.axes[i]} value={x[i]} text={texts[i]} />
          ))}
        </dl>
      )}
    </Shortlist>
  );
}

function Knob({ axis, value, text }: { axis: Axis; value: number; text: string }): JSX.Element {
  const { name, unit = "", context } = axis.parameter;
  // The style sheet shrinks a long value until it fits beside its unit, which is half as large.
  const characters = Math.max(USUAL_CHARACTERS, text.length + Math.min(8, unit.length) / 2);
  return (
    <div class={context ? "observed" : ""}>
      <dt>
        <Name text={name} />
      </dt>
      <dd style={{ "--characters": characters }}>
        <strong title={String(axis.show(value))}>{text}</strong> <span class="unit">{unit}</span>
      </dd>
      <dd class="range">
        <Range axis={axis} value={value} />
      </dd>
    </div>
  );
}

function Range({ axis, value }: { axis: Axis; value: number }): JSX.Element {
  const { start, context, choices, min = axis.low, max = axis.high } = axis.parameter;
  if (context) return <>observed, not set</>;
  if (choices) return <>{start === choices[value] ? "as at the start" : `at first ${start}`}</>;
  if (!axis.isBounded || axis.isHeld) return <>{boundsText(axis)}</>;
  const place = (at: number): string =>
    `${100 * clamp((axis.toTheta(at) - axis.toTheta(axis.low)) / axis.size, 0, 1)}%`;
  return (
    <>
      <svg aria-hidden>
        <line class="track" x1="0" x2="100%" y1="50%" y2="50%" />
        <circle class="start" cx={place(Number(start))} cy="50%" r="4" />
        <circle class="now" cx={place(value)} cy="50%" r="6" />
      </svg>
      <span>{exactText(min)}</span>
      <span>{exactText(max)}</span>
    </>
  );
}
