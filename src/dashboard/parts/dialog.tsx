import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { connection } from "../api/connection.js";
import { Form, type FormProps } from "./form.js";

export interface Closable {
  onClose(): void;
}

interface Props extends Closable {
  title: string;
  isWide?: boolean;
  children?: ComponentChildren;
}

export function Dialog({ title, isWide, onClose, children }: Props): JSX.Element {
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
    <dialog ref={dialog} class={isWide ? "wide" : ""} onClose={onClose} aria-labelledby={id}>
      <h2 id={id}>{title}</h2>
      {children}
    </dialog>
  );
}

/** Closes once `submit` succeeds. If that is drastic, a stray Enter lands on Cancel. */
export function FormDialog(props: Props & FormProps): JSX.Element {
  const { title, isWide, onClose, submit, ...form } = props;
  const cancel = (
    <button type="button" onClick={onClose} autofocus={form.isDrastic}>
      Cancel
    </button>
  );
  return (
    <Dialog {...{ title, isWide, onClose }}>
      <Form
        {...form}
        submit={(typed) => submit(typed).then(onClose)}
        otherButtons={[form.otherButtons, cancel]}
      />
    </Dialog>
  );
}
