import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { clamp, type Vector } from "../../maths/vector.js";
import type { Axis } from "../../space/axis.js";
import { Shortlist } from "../parts/shortlist.js";
import { useView } from "./context.js";
import { boundsText, exactText, settingTexts } from "./rounding.js";

const FEW_KNOBS = 4;
const PAGE_SIZE = 12;
/** Values up to this long share one size of type, which then stays put as their digits change. */
const USUAL_CHARACTERS = 7;

/** A value for every knob, in type that can be read from across the room. */
export function Setting({ x, isModest }: { x: Vector; isModest?: boolean }): JSX.Element {
  const { rules, session } = useView();
  const texts = useMemo(() => settingTexts(rules, x, session.estimate.vector), [rules, x]);
  return (
    <Shortlist names={rules.names} size={PAGE_SIZE}>
      {(places) => (
        <dl class={`setting ${isModest || x.length > FEW_KNOBS ? "modest" : ""}`}>
          {places.map((i) => (
            <Knob key={i} axis={rules.axes[i]} value={x[i]} text={texts[i]} />
          ))}
        </dl>
      )}
    </Shortlist>
  );
}

function Knob({ axis, value, text }: { axis: Axis; value: number; text: string }): JSX.Element {
  const { name, unit = "", min, max } = axis.parameter;
  const place = (at: number): string =>
    `${100 * clamp((axis.toTheta(at) - axis.toTheta(axis.low)) / axis.size, 0, 1)}%`;
  // The style sheet shrinks a long value until it fits beside its unit, which is half as large.
  const characters = Math.max(USUAL_CHARACTERS, text.length + Math.min(8, unit.length) / 2);
  return (
    <div>
      <dt title={name}>{name}</dt>
      <dd style={{ "--characters": characters }}>
        <strong title={exactText(value)}>{text}</strong> <span class="unit">{unit}</span>
      </dd>
      {axis.isBounded && !axis.isHeld ? (
        <dd class="range">
          <svg aria-hidden>
            <line class="track" x1="0" x2="100%" y1="50%" y2="50%" />
            <circle class="start" cx={place(axis.start!)} cy="50%" r="4" />
            <circle class="now" cx={place(value)} cy="50%" r="6" />
          </svg>
          <span>{exactText(min!)}</span>
          <span>{exactText(max!)}</span>
        </dd>
      ) : (
        <dd class="range">{boundsText(axis)}</dd>
      )}
    </div>
  );
}
