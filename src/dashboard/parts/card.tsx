import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import { useIsPaper } from "./paper.js";

interface Props {
  title: string;
  /** What the card shows, for someone who has never seen it. */
  hint?: ComponentChildren;
  tools?: ComponentChildren;
  class?: string;
  children: ComponentChildren;
}

export function Card({ title, hint, tools, class: kind = "", children }: Props): JSX.Element {
  const id = useId();
  const isPaper = useIsPaper();
  return (
    <section class={`card ${kind}`} aria-labelledby={id}>
      <header>
        <div>
          <h2 id={id}>{title}</h2>
          {hint && <p class="hint">{hint}</p>}
        </div>
        {tools && !isPaper && <div class="tools">{tools}</div>}
      </header>
      {children}
    </section>
  );
}
