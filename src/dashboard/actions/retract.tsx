import type { JSX } from "preact";
import type { Vector } from "../../maths/vector.js";
import { FormDialog, type Closable } from "../parts/dialog.js";
import { useView } from "../session/context.js";
import { settingLine } from "../session/rounding.js";

export interface Retractable {
  point: number;
  vector: Vector;
  /** As it is shown; absent if the reading failed. */
  reading?: string;
}

interface Props extends Retractable, Closable {
  onRetracted?(): void;
}

export function RetractDialog({
  point,
  vector,
  reading,
  onRetracted,
  onClose,
}: Props): JSX.Element {
  const { rules, live } = useView();
  return (
    <FormDialog
      title={`Retract the reading of point ${point}?`}
      action="Retract reading"
      isDrastic
      submit={() => live.act(["measurements", point, "retract"]).then(onRetracted)}
      onClose={onClose}
    >
      <p>
        It {reading ? "read" : "failed"} <strong>{reading}</strong> at {settingLine(rules, vector)}.
      </p>
      <p>
        It stays in the log but no longer counts, and the points now waiting are replaced. This
        cannot be undone.
      </p>
    </FormDialog>
  );
}
