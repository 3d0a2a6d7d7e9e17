import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Card } from "../parts/card.js";
import { useView } from "./context.js";
import { Setting } from "./setting.js";

/** Beside a point to measure it steps back, lest the one be set in place of the other. */
export function Answer({ isByHand }: { isByHand: boolean }): JSX.Element {
  const { session, rules } = useView();
  const { vector } = session.estimate;
  const exact = rules.names
    .map((name, i) => `${name}\t${rules.axes[i].show(vector[i])}\n`)
    .join("");
  const hasTracks = rules.axes.some((axis) => axis.isBounded && !axis.isHeld);
  return (
    <Card
      class="answer"
      title={isByHand ? "Best setting so far" : "Setting to use now"}
      hint={
        session.stored === 0
          ? "This is the start. It moves as readings come in."
          : hasTracks && "On each knob's range, the ring marks where it started."
      }
      tools={<CopyButton text={exact} />}
    >
      <Setting x={vector} isModest={isByHand} />
    </Card>
  );
}

/** Browsers offer the clipboard only on localhost and over HTTPS. */
function CopyButton({ text }: { text: string }): JSX.Element | null {
  const [copied, setCopied] = useState("");
  if (!isSecureContext) return null;
  return (
    <button
      class="small"
      title="Copy every digit, as two columns"
      onClick={() => navigator.clipboard.writeText(text).then(() => setCopied(text))}
    >
      {copied === text ? "Copied" : "Copy"}
    </button>
  );
}
