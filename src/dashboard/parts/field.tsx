import type { ComponentChildren, JSX, TargetedEvent } from "preact";
import { useContext, useId } from "preact/hooks";
import { capitalised } from "../format.js";
import { useFocus } from "./focus.js";
import { belongsTo, FormContext } from "./form.js";

export interface FieldProps {
  /** The field's path in the request, which is how the server's objections find it. */
  name: string;
  label: string;
  hint?: ComponentChildren;
  initial?: string | number;
  placeholder?: string;
  takesFocus?: boolean;
  required?: boolean;
  isSecret?: boolean;
  pattern?: string;
  /** Makes it a box of several lines. */
  rows?: number;
  /** Makes it a menu: the words for each value. `initial`, or else the first, is chosen. */
  options?: Readonly<Record<string, string>>;
  /** Hears each change, for a field that decides which others are shown. */
  onText?(text: string): void;
  /** The id of an element elsewhere that shows its faults. */
  notesId?: string;
}

type Control = HTMLInputElement & HTMLTextAreaElement & HTMLSelectElement;

export function Field(props: FieldProps): JSX.Element {
  const { label, hint, initial, takesFocus, isSecret, options, notesId, onText, ...native } = props;
  const { typed, faults } = useContext(FormContext);
  const id = useId();
  const own = faults.filter(({ field }) => belongsTo(field, props.name));
  const text = typed.get(props.name) ?? String(initial ?? "");
  const control = {
    ...native,
    id,
    ref: useFocus<Control>(takesFocus === true),
    "aria-invalid": own.length > 0,
    "aria-describedby": notesId ?? `${id}-notes`,
    onInput: ({ currentTarget }: TargetedEvent<HTMLElement>) => {
      typed.set(props.name, (currentTarget as Control).value);
      onText?.((currentTarget as Control).value);
    },
  };
  const controlOf = (): JSX.Element => {
    const box = { ...control, defaultValue: text, spellcheck: false };
    if (props.rows) return <textarea {...box} />;
    if (!options) return isSecret ? <input {...box} type="password" /> : <input {...box} />;
    const choices = Object.entries(options).map(([value, words]) => (
      <option value={value} selected={value === text}>
        {words}
      </option>
    ));
    return <select {...control}>{choices}</select>;
  };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {controlOf()}
      <div id={`${id}-notes`} class="notes">
        {!notesId && own.map(({ message }) => <p class="fault">{capitalised(message)}</p>)}
        {hint && <p class="hint">{hint}</p>}
      </div>
    </div>
  );
}
