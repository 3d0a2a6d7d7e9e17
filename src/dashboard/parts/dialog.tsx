import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { connection } from "../api/connection.js";
import { Form, type FormProps } from "./form.js";

export interface Closable {
  onClose(): void;
}

interface Props extends Closable {
  title: string;
  children?: ComponentChildren;
}

export function Dialog({ title, onClose, children }: Props): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const element = dialog.current!;
    element.showModal();
    // Closing it, rather than just removing it, hands the focus back to where it was.
    return () => element.close();
  }, []);
  // A modal dialog would keep the person from the box for the token.
  useLayoutEffect(() => connection.follow(({ state }) => state === "locked" && onClose()), []);
  return (
    <dialog ref={dialog} onClose={onClose} aria-labelledby={id}>
      <h2 id={id}>{title}</h2>
      {children}
    </dialog>
  );
}

/** Closes once `submit` succeeds. If that is drastic, a stray Enter lands on Cancel. */
export function FormDialog({ title, onClose, submit, ...form }: Props & FormProps): JSX.Element {
  const cancel = (
    <button type="button" onClick={onClose} autofocus={form.isDrastic}>
      Cancel
    </button>
  );
  return (
    <Dialog title={title} onClose={onClose}>
      <Form {...form} submit={(typed) => submit(typed).then(onClose)} otherButtons={cancel} />
    </Dialog>
  );
}
