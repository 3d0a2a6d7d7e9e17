import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Overview } from "../../schemas/replies.js";
import { Card } from "../parts/card.js";
import { useIsPaper } from "../parts/paper.js";
import { PairPicker } from "../parts/picker.js";
import { useView } from "../session/context.js";
import { firstPair, KnobPlane } from "./knob-plane.js";

export function KnobMap({ measurements }: Overview): JSX.Element {
  const view = useView();
  const { names, constraints } = view.rules;
  const tied = constraints.find(({ variables }) => variables.length > 1)?.variables;
  const [pair, choose] = useState(() => firstPair(view, tied));
  const isPaper = useIsPaper();
  return (
    <Card title="Where it has looked">
      {!isPaper && (
        <div class="pickers">
          <PairPicker {...{ names, pair, choose }} />
        </div>
      )}
      <KnobPlane
        description={`The points measured, by ${names[pair[0]]} and ${names[pair[1]]}`}
        size="large"
        pair={pair}
        rows={measurements}
      />
    </Card>
  );
}
