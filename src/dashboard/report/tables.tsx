import type { JSX } from "preact";
import type { Front } from "../../schemas/replies.js";
import type { Axis } from "../../space/axis.js";
import { withUnit } from "../format.js";
import { expectedOf, inOrder } from "../front/chart.js";
import { Card } from "../parts/card.js";
import { Name } from "../parts/name.js";
import { useView } from "../session/context.js";
import { expectedLine } from "../session/expected.js";
import { objectivesOf } from "../session/quantities.js";
import { boundsText, settingTexts } from "../session/rounding.js";
import { SettingCells, SettingHeads } from "../session/setting-cells.js";

/** Each knob as it was declared, and the estimate with every digit. */
export function KnobsTable(): JSX.Element {
  const { session, rules } = useView();
  return (
    <div class="scroller">
      <table>
        <thead>
          <tr>
            <th class="words">Knob</th>
            <th class="words">May be</th>
            <th>Start</th>
            <th>To use, in full</th>
          </tr>
        </thead>
        <tbody>
          {rules.axes.map((axis, i) => (
            <tr>
              <td class="words">
                <Name text={withUnit(axis.parameter)} />
              </td>
              <td class="words">{allowedText(axis)}</td>
              <td data-name="Start">{axis.parameter.start}</td>
              <td data-name="To use">{axis.show(session.estimate.vector[i])}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function allowedText(axis: Axis): string {
  const { choices, values, step, maxMove, periodic, perBatch, context } = axis.parameter;
  const parts = [
    (choices ?? values)?.join(", ") ?? boundsText(axis),
    step && `in steps of ${step}`,
    axis.isLog && "on a log scale",
    periodic && "periodic",
    maxMove && `moving at most ${maxMove} at a time`,
    perBatch && "one value for each batch",
    context && "observed, not set",
  ];
  return parts.filter(Boolean).join("; ");
}

export function FrontTable({ front }: Front): JSX.Element {
  const { session, rules } = useView();
  const objectives = objectivesOf(session);
  return (
    <Card title="The settings on the front" class="long">
      <div class="scroller">
        <table>
          <thead>
            <tr>
              {objectives.map((objective) => (
                <th>{withUnit(objective)}</th>
              ))}
              <SettingHeads />
            </tr>
          </thead>
          <tbody>
            {inOrder(front, objectives[0]).map((option) => (
              <tr>
                {objectives.map((objective) => (
                  <td class="value" data-name={withUnit(objective)}>
                    {expectedLine(expectedOf(option, objective))}
                  </td>
                ))}
                <SettingCells texts={settingTexts(rules, option.vector, option.vector)} />
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
