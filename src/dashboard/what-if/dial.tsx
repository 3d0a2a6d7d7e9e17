import type { JSX } from "preact";
import { useId } from "preact/hooks";
import type { Axis } from "../../space/axis.js";
import { shareOf, valueAlong } from "../chart/scale.js";
import { withUnit } from "../format.js";
import { Name } from "../parts/name.js";
import { knobText } from "../session/rounding.js";

const NOTCHES = 200;

interface Props {
  axis: Axis;
  /** The knob's value at the estimate. */
  centre: number;
  /** What the person has put in its place: a choice's name, or a number as they typed it. */
  text?: string;
  set(text: string): void;
}

/** A slider and a box for a number; a menu for a choice. */
export function Dial({ axis, centre, text = knobText(axis, centre), set }: Props): JSX.Element {
  const id = useId();
  const scale = {
    low: axis.isBounded ? axis.low : axis.snap(axis.toX(axis.toTheta(centre) - axis.size)),
    high: axis.isBounded ? axis.high : axis.snap(axis.toX(axis.toTheta(centre) + axis.size)),
    isLog: axis.isLog,
  };
  const listed = axis.levels;
  const typed = Number(text.replace(",", "."));
  const slide = (notch: number): void =>
    set(knobText(axis, listed?.[notch] ?? axis.snap(valueAlong(scale, notch / NOTCHES))));
  return (
    <div class="dial">
      <label for={id}>
        <Name text={withUnit(axis.parameter)} />
      </label>
      {axis.choices ? (
        <select id={id} value={text} onChange={({ currentTarget }) => set(currentTarget.value)}>
          {axis.choices.map((name) => (
            <option value={name}>{name}</option>
          ))}
        </select>
      ) : (
        <>
          <input
            type="range"
            aria-label={`Slide ${axis.name}`}
            aria-valuetext={text}
            max={listed ? listed.length - 1 : NOTCHES}
            value={listed ? listed.indexOf(axis.snap(typed)) : NOTCHES * shareOf(scale, typed)}
            disabled={axis.isHeld}
            onInput={({ currentTarget }) => slide(currentTarget.valueAsNumber)}
          />
          <input id={id} value={text} onInput={({ currentTarget }) => set(currentTarget.value)} />
        </>
      )}
    </div>
  );
}
