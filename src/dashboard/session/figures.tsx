import type { JSX } from "preact";
import { expectedText } from "./expected.js";
import { aimText, nounOf, type Expected, type Quantity } from "./quantities.js";

interface Props {
  name: string;
  expected?: Expected;
  unit?: string;
  hint?: string;
}

export function Figure({ name, expected, unit, hint }: Props): JSX.Element {
  const text = expected && expectedText(expected);
  return (
    <div>
      <dt>{name}</dt>
      <dd>
        {text ? <strong>{text.value}</strong> : <span class="unit">Not known yet</span>}{" "}
        {text && (
          <span class="unit" title={text.error && "One standard error"}>
            {text.error && `± ${text.error}`} {unit}
          </span>
        )}
      </dd>
      <dd class="hint">{hint}</dd>
    </div>
  );
}

/** What each quantity is expected to read at one setting. */
export function ExpectedFigures(props: {
  quantities: readonly Quantity[];
  at: Parameters<Quantity["expected"]>[0];
}): JSX.Element {
  return (
    <>
      {props.quantities.map((quantity) => (
        <Figure
          name={`Expected ${nounOf(quantity)}`}
          expected={quantity.expected(props.at)}
          unit={quantity.unit}
          hint={aimText(quantity)}
        />
      ))}
    </>
  );
}
