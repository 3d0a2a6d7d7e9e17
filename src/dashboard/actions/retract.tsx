import type { JSX } from "preact";
import type { Measurement } from "../../schemas/replies.js";
import { FormDialog, type Closable } from "../parts/dialog.js";
import { useLiveView } from "../session/context.js";
import { measuredText } from "../session/outcome.js";
import { settingLine } from "../session/rounding.js";

export function RetractDialog({ row, onClose }: { row: Measurement } & Closable): JSX.Element {
  const { session, rules, live, correct } = useLiveView();
  return (
    <FormDialog
      title={`Retract the reading of point ${row.point}?`}
      action="Retract reading"
      isDrastic
      submit={() => live.act(["measurements", row.point, "retract"])}
      otherButtons={
        <button type="button" onClick={() => correct(row, "amend")}>
          Amend it instead
        </button>
      }
      onClose={onClose}
    >
      <p>
        It {row.state === "failed" ? "failed" : "read"}{" "}
        <strong>{measuredText(row, session)}</strong> at {settingLine(rules, row.vector)}.
      </p>
      <p>
        It stays in the log but no longer counts, and the points now waiting are replaced. This
        cannot be undone. If it was only mistyped, amend it.
      </p>
    </FormDialog>
  );
}
