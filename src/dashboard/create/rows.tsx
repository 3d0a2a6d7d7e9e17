import type { ComponentChildren, JSX } from "preact";
import { useRef, useState } from "preact/hooks";

export interface Row<Kind> {
  /** None is used twice, or a new row would inherit a removed one's text. */
  readonly id: number;
  readonly kind: Kind;
  /** A person added it, so it takes the focus. */
  readonly isAdded: boolean;
}

export interface Rows<Kind> {
  readonly all: readonly Row<Kind>[];
  add(kind: Kind): void;
  remove(id: number): void;
}

/** The rows of a form that grows. Their ids count from `first`. */
export function useRows<Kind>(initial: readonly Kind[], first = 0): Rows<Kind> {
  const [all, setAll] = useState(
    initial.map((kind, i) => ({ id: first + i, kind, isAdded: false })),
  );
  const next = useRef(first + initial.length);
  return {
    all,
    add: (kind) => setAll([...all, { id: next.current++, kind, isAdded: true }]),
    remove: (id) => setAll(all.filter((row) => row.id !== id)),
  };
}

export function Removable(props: {
  name: string;
  remove(): void;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="removable">
      <div>{props.children}</div>
      <button type="button" aria-label={`Remove ${props.name}`} onClick={props.remove}>
        ×
      </button>
    </div>
  );
}
