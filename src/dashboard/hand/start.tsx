import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { FormDialog } from "../parts/dialog.js";
import { Field } from "../parts/field.js";
import { useFocus } from "../parts/focus.js";
import { go } from "../route.js";
import { useView } from "../session/context.js";

/** The API's name for the rig of a client that names none. */
export const DEFAULT_RIG = "default";

/** Asking for points holds budget, so the page asks only once a person has said that they will measure. */
export function StartByHand(): JSX.Element {
  const { id, rigs, used } = useView().session;
  const [isChoosing, setChoosing] = useState(false);
  const button = useFocus<HTMLButtonElement>(used === 0);
  const start = async (rig = DEFAULT_RIG): Promise<void> => go({ page: "session", id, rig });
  const hasNamedRigs = rigs.some(({ name }) => name !== DEFAULT_RIG);
  return (
    <>
      <button
        ref={button}
        class={used === 0 ? "primary" : ""}
        onClick={() => (hasNamedRigs ? setChoosing(true) : start())}
      >
        Measure by hand
      </button>
      {isChoosing && (
        <FormDialog
          title="Which rig are you at?"
          action="Measure"
          submit={(typed) => start(typed.text("rig"))}
          onClose={() => setChoosing(false)}
        >
          <Field
            name="rig"
            label="Rig"
            required
            hint={`So far: ${rigs.map(({ name }) => name).join(", ")}. A new name adds a rig.`}
          />
        </FormDialog>
      )}
    </>
  );
}
