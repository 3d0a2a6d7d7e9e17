import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { FrameContext, percent } from "./frame.js";
import { usePointer, type Drag, type Spots } from "./pointer.js";
import type { Scales } from "./scale.js";
import { Grid, TicksAcross, ticksAcross, ticksAlong, TicksUp } from "./ticks.js";

export interface ChartProps extends Scales, Spots {
  /** What it shows, for those who cannot see it. */
  description: string;
  size: keyof typeof TICKS;
  /** Hears the scales that a person has zoomed to; undefined when they go back to the whole. */
  onZoom?(to?: Scales): void;
  /** Layers, the lowest first. */
  children?: ComponentChildren;
}

const TICKS = { small: [4, 3], large: [8, 6], tall: [8, 8] };

/** Axes and a grid around some layers of SVG. A zoom stays while the data change under it. */
export function Chart(props: ChartProps): JSX.Element {
  const { description, size, children } = props;
  const [zoom, setZoom] = useState<Scales>();
  const zoomTo = (to?: Scales): void => {
    setZoom(to);
    props.onZoom?.(to);
  };
  const { x, y } = zoom ?? props;
  const frame = { x, y, isZoomed: zoom !== undefined };
  const { pointed, drag, handlers } = usePointer(frame, props, zoomTo);
  const [across, up] = [ticksAcross(x, TICKS[size][0]), ticksAlong(y, TICKS[size][1])];
  return (
    <div class={`chart ${size}`} style={{ "--rows": y.names ? up.length : 0 }}>
      {y.label && <span class="label up">{y.label}</span>}
      <TicksUp ticks={up} />
      <div class="frame">
        <div
          class={pointed?.spot.pick ? "pickable" : ""}
          role="img"
          aria-label={description}
          onDblClick={() => zoomTo()}
          {...handlers}
        >
          <svg>
            <Grid {...{ across, up }} />
            <FrameContext.Provider value={frame}>{children}</FrameContext.Provider>
            {drag && <Selection {...drag} />}
          </svg>
        </div>
        {zoom && (
          <button class="small" onClick={() => zoomTo()}>
            Show all
          </button>
        )}
        {pointed && (
          // Preact sets these through the style object, which the content security policy allows.
          <div
            class="pointed"
            style={{ left: percent(pointed.at[0]), top: percent(pointed.at[1]) }}
          >
            <div class={`tooltip ${pointed.at[0] > 0.5 ? "left" : ""}`} role="tooltip">
              {pointed.spot.tip()}
            </div>
          </div>
        )}
      </div>
      <TicksAcross ticks={across} areNames={x.names !== undefined} />
      {x.label && <span class="label across">{x.label}</span>}
    </div>
  );
}

function Selection({ from, to }: Drag): JSX.Element {
  const [x, y, width, height] = [...from, to[0] - from[0], to[1] - from[1]].map(percent);
  return <rect class="selection" {...{ x, y, width, height }} />;
}
