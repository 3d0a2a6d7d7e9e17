import type { JSX } from "preact";
import type { Axis } from "../../space/axis.js";
import { withUnit } from "../format.js";
import { Field } from "../parts/field.js";
import { Shortlist } from "../parts/shortlist.js";

interface Props {
  axes: readonly Axis[];
  prefix: string;
  placeholder: string;
}

/** A box for each knob, named `prefix.knob`; for a knob with choices, a menu. */
export function KnobFields({ axes, prefix, placeholder }: Props): JSX.Element {
  return (
    <Shortlist names={axes.map(({ name }) => name)} size={16}>
      {(places) => (
        <div class="fields">
          {places.map((i) => {
            const { name, choices, parameter } = axes[i];
            const options = choices?.map((choice) => [choice, choice]);
            return (
              <Field
                key={name}
                name={`${prefix}.${name}`}
                label={withUnit(parameter)}
                placeholder={placeholder}
                options={options && Object.fromEntries([["", placeholder], ...options])}
              />
            );
          })}
        </div>
      )}
    </Shortlist>
  );
}
