import type { JSX } from "preact";
import { coordinate, pathThrough, percent, pinned, Stretched, useFrame } from "./frame.js";
import { DOTS, SHAPES, type MarkName } from "./marks.js";
import type { Place } from "./scale.js";

type Places = readonly Place[];

/** A path through each list of places. `kind` is its class in the style sheet. */
export function Lines({ kind, lines }: { kind: string; lines: readonly Places[] }): JSX.Element {
  const frame = useFrame();
  return (
    <Stretched>
      <path class={kind} d={lines.map((places) => pathThrough(frame, places)).join("")} />
    </Stretched>
  );
}

/** A dashed line right across. */
export function Level({ at, kind = "level" }: { at: number; kind?: string }): JSX.Element {
  const { low, high } = useFrame().x;
  return <Lines kind={kind} lines={[[low, high].map((x) => [x, at])]} />;
}

export function Marks({ name, places }: { name: MarkName; places: Places }): JSX.Element | null {
  const frame = useFrame();
  const shares = places.map((place) => pinned(frame, place)).filter((at) => at !== undefined);
  if (shares.length === 0) return null;
  if (DOTS.includes(name)) {
    // The caps of lines with no length keep their shape when stretched, and thousands are one node.
    const dots = shares.map((at) => `M${at.map(coordinate).join(" ")}h0`).join("");
    return (
      <Stretched>
        <Dots name={name} d={dots} />
      </Stretched>
    );
  }
  return (
    <>
      {shares.map(([left, top]) => (
        <svg x={percent(left)} y={percent(top)} overflow="visible">
          <Shape name={name} />
        </svg>
      ))}
    </>
  );
}

function Dots({ name, d }: { name: MarkName; d: string }): JSX.Element {
  return (
    <>
      <path class="halo" d={d} />
      <path class={`dots ${name}`} d={d} />
    </>
  );
}

/** A mark about the origin, alike in a chart and in its legend. */
export function Shape({ name }: { name: MarkName }): JSX.Element {
  if (DOTS.includes(name)) return <Dots name={name} d="M0 0h0" />;
  return <path class={`mark ${name.replace(" ", "-")}`} d={SHAPES[name]} />;
}
