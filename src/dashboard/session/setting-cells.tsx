import type { JSX } from "preact";
import { withUnit } from "../format.js";
import { Name } from "../parts/name.js";
import { useIsPaper } from "../parts/paper.js";
import { useView } from "./context.js";

/** With more knobs than this, a table gives a setting one cell, and not a column for each. */
const MOST_COLUMNS = { screen: 20, paper: 6 };
const FIRST_FEW = 3;

function useHasColumns(): boolean {
  return useView().rules.axes.length <= MOST_COLUMNS[useIsPaper() ? "paper" : "screen"];
}

export function SettingHeads(): JSX.Element {
  const { parameters } = useView().session;
  if (!useHasColumns()) return <th class="words">Setting</th>;
  return (
    <>
      {parameters.map((parameter) => (
        <th>
          <Name text={withUnit(parameter)} />
        </th>
      ))}
    </>
  );
}

/** Every knob's value in a table's row. On a phone, the style sheet puts `data-name` before each. */
export function SettingCells({ texts }: { texts: readonly string[] }): JSX.Element {
  const { parameters } = useView().session;
  const isPaper = useIsPaper();
  if (useHasColumns()) {
    return (
      <>
        {texts.map((text, i) => (
          <td data-name={withUnit(parameters[i])}>{text}</td>
        ))}
      </>
    );
  }
  const pairs = texts.map((text, i) => `${parameters[i].name}\u00a0=\u00a0${text}`);
  if (isPaper) return <td class="words">{pairs.join(", ")}</td>;
  return (
    <td class="words">
      <details>
        <summary>{pairs.slice(0, FIRST_FEW).join(", ")}, …</summary>
        <p>{pairs.slice(FIRST_FEW).join(", ")}</p>
      </details>
    </td>
  );
}
