import type { ComponentChildren, JSX } from "preact";

interface Props {
  tone: "good" | "plain" | "warning" | "bad";
  children: ComponentChildren;
}

const SIGNS = { good: "✓", plain: "i", warning: "!", bad: "×" };

export function Notice({ tone, children }: Props): JSX.Element {
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      <span class="sign" aria-hidden>
        {SIGNS[tone]}
      </span>
      <div>{children}</div>
    </div>
  );
}
