import type { JSX } from "preact";
import { withUnit } from "../format.js";
import { Field } from "../parts/field.js";
import { Shortlist } from "../parts/shortlist.js";
import { useView } from "../session/context.js";

/** A box for each knob, named `prefix.knob`. */
export function KnobFields(props: { prefix: string; placeholder: string }): JSX.Element {
  const { session, rules } = useView();
  return (
    <Shortlist names={rules.names} size={12}>
      {(places) => (
        <div class="fields">
          {places.map((i) => (
            <Field
              key={i}
              name={`${props.prefix}.${rules.names[i]}`}
              label={withUnit(session.parameters[i])}
              placeholder={props.placeholder}
            />
          ))}
        </div>
      )}
    </Shortlist>
  );
}
