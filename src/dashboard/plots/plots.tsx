import type { JSX } from "preact";
import type { Overview } from "../../schemas/replies.js";
import { useView } from "../session/context.js";
import { Influence } from "./influence.js";
import { KnobMap } from "./knob-map.js";
import { KnobPaths } from "./knob-paths.js";
import { Outputs } from "./outputs.js";
import { Progress } from "./progress.js";
import { Response } from "./response.js";

/** How the run has gone. All draw on one overview, whose size does not grow with the run. */
export function Plots(overview: Overview): JSX.Element {
  const { parameters, diagnostics } = useView().session;
  const { influence = {} } = diagnostics;
  const hasShares = parameters.length > 1 && Object.values(influence).some((share) => share > 0);
  return (
    <>
      <Progress {...overview} />
      <KnobPaths {...overview} />
      <div class="columns">
        {parameters.length > 1 ? <KnobMap {...overview} /> : <Response {...overview} />}
        <div class="stack">
          {hasShares && <Influence influence={influence} />}
          <Outputs {...overview} />
        </div>
      </div>
    </>
  );
}
