import type { JSX } from "preact";
import type { Overview } from "../../schemas/replies.js";
import { get, pathOf } from "../api/request.js";
import { useLoaded } from "../api/use-loaded.js";
import { useView } from "../session/context.js";
import { Influence } from "./influence.js";
import { KnobMap } from "./knob-map.js";
import { KnobPaths } from "./knob-paths.js";
import { Outputs } from "./outputs.js";
import { Progress } from "./progress.js";
import { Response } from "./response.js";

/** All the plots draw on one overview, whose size does not grow with the run. */
export function Plots(): JSX.Element {
  const { id, version, parameters, outputs, softConstraints, diagnostics } = useView().session;
  const { influence } = diagnostics;
  const overview = useLoaded(() => get<Overview>(pathOf(id, "overview")), [version]);
  if (!overview) return <p class="loading">Loading the plots…</p>;
  return (
    <>
      <Progress {...overview} />
      <KnobPaths {...overview} />
      <div class="columns">
        {parameters.length > 1 ? <KnobMap {...overview} /> : <Response {...overview} />}
        <div class="stack">
          {parameters.length > 1 && influence && <Influence influence={influence} />}
          {outputs.length + softConstraints.length > 0 && <Outputs {...overview} />}
        </div>
      </div>
    </>
  );
}
