import type { ComponentChildren, JSX } from "preact";
import type { Analysis } from "../../schemas/replies.js";
import { Check } from "./check.js";
import { Rankings } from "./rankings.js";
import { Slices } from "./slices.js";

/** The evidence for the estimate. The child is the map of two knobs, if there is one. */
export function Why(props: { analysis: Analysis; children?: ComponentChildren }): JSX.Element {
  return (
    <>
      <Rankings {...props.analysis} />
      <Slices {...props.analysis} />
      <div class="columns uneven">
        {props.children}
        <Check {...props.analysis} />
      </div>
    </>
  );
}
