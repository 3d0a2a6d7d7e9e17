import type { JSX } from "preact";
import type { Measurement } from "../../schemas/replies.js";
import { timeText } from "../format.js";
import { FormDialog, type Closable } from "../parts/dialog.js";
import { useView } from "../session/context.js";
import { measuredText } from "../session/outcome.js";
import { settingLine } from "../session/rounding.js";

interface Props extends Closable {
  measurement: Measurement;
}

export function RetractDialog({ measurement, onClose }: Props): JSX.Element {
  const { session, rules, live } = useView();
  const { point, vector, at } = measurement;
  return (
    <FormDialog
      title={`Retract the reading of point ${point}?`}
      action="Retract reading"
      isDrastic
      submit={() => live.act(["measurements", point, "retract"])}
      onClose={onClose}
    >
      <p>
        It read <strong>{measuredText(measurement, session)}</strong> at {timeText(at)}, with{" "}
        {settingLine(rules, vector)}.
      </p>
      <p>
        It stays in the log but no longer counts, and the points now waiting are replaced. This
        cannot be undone.
      </p>
    </FormDialog>
  );
}
