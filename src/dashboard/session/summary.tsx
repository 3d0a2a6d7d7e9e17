import type { JSX } from "preact";
import { Notice } from "../parts/notice.js";
import { Answer } from "./answer.js";
import { useView } from "./context.js";
import { Outlook } from "./outlook.js";

/** The verdict, the setting and the warnings. Where only one fits across, the verdict is first. */
export function Summary({ isByHand = false }: { isByHand?: boolean }): JSX.Element {
  return (
    <>
      <div class="columns summary">
        <Outlook />
        <Answer isByHand={isByHand} />
      </div>
      {useView().session.warnings.map(({ message }) => (
        <Notice tone="warning">{message}</Notice>
      ))}
    </>
  );
}
