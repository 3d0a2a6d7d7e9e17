import type { ComponentChildren, JSX } from "preact";
import { useContext, useId } from "preact/hooks";
import { capitalised } from "../format.js";
import { Field, type FieldProps } from "./field.js";
import { belongsTo, FormContext } from "./form.js";

interface Props {
  /** The path of the object in the request, such as `parameters[2]`. */
  at: string;
  fields: Readonly<Record<string, Omit<FieldProps, "name">>>;
  label: string;
  class: string;
  children?: ComponentChildren;
}

/** The fields of one object, side by side. They are narrow, so their faults go on a line below. */
export function FieldRow({ at, fields, label, class: kind, children }: Props): JSX.Element {
  const { faults } = useContext(FormContext);
  const id = useId();
  const entries = Object.entries(fields).map(([key, field]) => ({
    ...field,
    name: `${at}.${key}`,
  }));
  return (
    <fieldset class={kind} aria-label={label}>
      {children}
      {entries.map((field) => (
        <Field key={field.name} {...field} notesId={id} />
      ))}
      <div id={id} class="notes">
        {faults.map(({ field, message }) => {
          const own = entries.find(({ name }) => belongsTo(field, name));
          return own && <p class="fault">{`${own.label}: ${capitalised(message)}`}</p>;
        })}
      </div>
    </fieldset>
  );
}
