import type { JSX } from "preact";
import type { Point } from "../../schemas/replies.js";
import { useView } from "./context.js";
import { settingTexts } from "./rounding.js";
import { SettingCells, SettingHeads } from "./setting-cells.js";

/** Settings that someone is to set, one a row. `name` heads the column of their ids. */
export function SettingsTable(props: {
  name: string;
  rows: readonly Pick<Point, "id" | "vector">[];
}): JSX.Element {
  const { session, rules } = useView();
  return (
    <div class="scroller" tabIndex={0}>
      <table class="snug">
        <thead>
          <tr>
            <th>{props.name}</th>
            <SettingHeads />
          </tr>
        </thead>
        <tbody>
          {props.rows.map(({ id, vector }) => (
            <tr key={id}>
              <td class="value" data-name={props.name}>
                {id}
              </td>
              <SettingCells texts={settingTexts(rules, vector, session.estimate.vector)} />
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
