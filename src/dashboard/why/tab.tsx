import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Analysis, Measurement, Overview } from "../../schemas/replies.js";
import type { Scales } from "../chart/scale.js";
import { PairPicker, Picker, type Pair } from "../parts/picker.js";
import { firstPair, planeScales } from "../plots/knob-plane.js";
import { useView } from "../session/context.js";
import { quantitiesOf } from "../session/quantities.js";
import { Answered, useAnswer } from "./answered.js";
import { loadSurface } from "./grid.js";
import { SurfaceMap } from "./surface.js";
import { Why } from "./why.js";

export function WhyTab({ measurements }: Overview): JSX.Element {
  const hasPairs = useView().rules.axes.length > 1;
  return (
    <Answered answer={useAnswer((routes) => routes<Analysis>("analysis"))}>
      {(analysis) => <Why analysis={analysis}>{hasPairs && <LiveMap rows={measurements} />}</Why>}
    </Answered>
  );
}

function LiveMap({ rows }: { rows: readonly Measurement[] }): JSX.Element {
  const view = useView();
  const quantities = quantitiesOf(view.session);
  const [shown, show] = useState(0);
  const [{ pair, zoom }, look] = useState<{ pair: Pair; zoom?: Scales }>({ pair: firstPair(view) });
  const surface = useAnswer(
    (routes) => loadSurface(routes, view.rules, pair, zoom ?? planeScales(view, pair, rows)),
    [pair, zoom],
  );
  return (
    <Answered answer={surface}>
      {(loaded) => (
        <SurfaceMap
          {...{ pair, rows }}
          cells={loaded.pair === pair ? loaded.cells : []}
          quantity={quantities[shown]}
          onZoom={(to) => look({ pair, zoom: to })}
        >
          <div class="pickers">
            <PairPicker names={view.rules.names} pair={pair} choose={(to) => look({ pair: to })} />
            {quantities.length > 1 && (
              <Picker
                label="Colour"
                names={quantities.map(({ name }) => name)}
                chosen={shown}
                choose={show}
              />
            )}
          </div>
        </SurfaceMap>
      )}
    </Answered>
  );
}
