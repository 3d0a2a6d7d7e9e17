import { createContext, type ComponentChildren, type JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Problem } from "../../schemas/replies.js";
import { ApiError } from "../api/request.js";
import { Notice } from "./notice.js";
import { Typed } from "./typed.js";

type Faults = NonNullable<Problem["errors"]>;

export const FormContext = createContext({ typed: new Typed(), faults: [] as Faults });

/** A fault in `constraints[2]` belongs beside the one box that holds all the constraints. */
export const belongsTo = (field: string, name: string): boolean =>
  field.replace(/\[\d+\]$|(?<=\]\.descriptors)[.[].*$/, "") === name;

export interface FormProps {
  /** The words on the main button. */
  action: string;
  isDrastic?: boolean;
  /** `choice` is the `value` of the button that was pressed. */
  submit(typed: Typed, choice?: string): Promise<unknown>;
  otherButtons?: ComponentChildren;
  children?: ComponentChildren;
}

/** Sends once at a time, and puts each of the server's objections beside its field. */
export function Form({ action, isDrastic, submit, ...parts }: FormProps): JSX.Element {
  const form = useRef<HTMLFormElement>(null);
  const [typed] = useState(() => new Typed());
  const [isBusy, setBusy] = useState(false);
  const [refusal, setRefusal] = useState<{ faults: Faults; unplaced?: string }>({ faults: [] });

  async function send(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (isBusy) return;
    setBusy(true);
    try {
      await submit(typed, (event.submitter as HTMLButtonElement | null)?.value);
      setRefusal({ faults: [] });
    } catch (error) {
      showRefusal(error as Error);
    }
    setBusy(false);
  }

  function showRefusal(error: Error): void {
    const faults = (error instanceof ApiError && error.problem.errors) || [];
    const controls = [...(form.current?.querySelectorAll<HTMLInputElement>("[name]") ?? [])];
    const places = faults.map(({ field }) => controls.find(({ name }) => belongsTo(field, name)));
    const isAllPlaced = places.length > 0 && places.every(Boolean);
    setRefusal({ faults, unplaced: isAllPlaced ? undefined : error.message });
    places[0]?.closest("details")?.setAttribute("open", "");
    places[0]?.focus();
  }

  return (
    <form ref={form} onSubmit={send} autocomplete="off" aria-busy={isBusy}>
      <FormContext.Provider value={{ typed, faults: refusal.faults }}>
        {parts.children}
      </FormContext.Provider>
      {refusal.unplaced && <Notice tone="bad">{refusal.unplaced}</Notice>}
      <div class="buttons">
        <button class={isDrastic ? "drastic" : "primary"} aria-disabled={isBusy}>
          {action}
        </button>
        {parts.otherButtons}
      </div>
    </form>
  );
}
