import type { ComponentChildren, JSX } from "preact";
import type { Analysis } from "../../schemas/replies.js";
import { Notice } from "../parts/notice.js";
import { useView } from "../session/context.js";
import { objectivesOf } from "../session/quantities.js";
import { Check } from "./check.js";
import { Rankings } from "./rankings.js";
import { Slices } from "./slices.js";

/** The evidence for the estimate. The child is the map of two knobs, if there is one. */
export function Why(props: { analysis: Analysis; children?: ComponentChildren }): JSX.Element {
  return (
    <>
      <FirstObjectiveOnly />
      <Rankings {...props.analysis} />
      <Slices {...props.analysis} />
      <div class="columns uneven">
        {props.children}
        <Check {...props.analysis} />
      </div>
    </>
  );
}

/** Without this, a compromise looks like a mistake: it is seldom at the top of any one curve. */
function FirstObjectiveOnly(): JSX.Element | null {
  const [first, ...others] = objectivesOf(useView().session).map(({ name }) => name);
  if (others.length === 0) return null;
  return (
    <Notice tone="plain">
      The rankings and curves show {first} alone. The setting to use, and how far it may stray, also
      weigh {others.join(" and ")}.
    </Notice>
  );
}
