import type { JSX } from "preact";
import { pathOf, remove } from "../api/request.js";
import { count, titleOf } from "../format.js";
import { FormDialog, type Closable } from "../parts/dialog.js";
import { go } from "../route.js";
import { useLiveView, useView } from "../session/context.js";

export function StopDialog({ onClose }: Closable): JSX.Element {
  const { live } = useLiveView();
  return (
    <FormDialog
      title="Stop this session for good?"
      action="Stop session"
      isDrastic
      submit={() => live.act(["stop"])}
      onClose={onClose}
    >
      <p>Its readings and its setting stay, but it cannot be resumed. For a break, use Pause.</p>
    </FormDialog>
  );
}

export function DeleteDialog({ onClose }: Closable): JSX.Element {
  const { session } = useView();
  return (
    <FormDialog
      title="Delete this session?"
      action="Delete session"
      isDrastic
      submit={() => remove(pathOf(session.id)).then(() => go({ page: "list" }))}
      onClose={onClose}
    >
      <p>
        <strong>{titleOf(session)}</strong> and its {count(session.stored, "reading")} will be gone
        for good. To keep the readings, export them first.
      </p>
    </FormDialog>
  );
}

export function WithdrawDialog({ rig, onClose }: Closable & { rig: string }): JSX.Element {
  const { session } = useView();
  return (
    <FormDialog
      title="Withdraw this rig's points?"
      action="Withdraw points"
      isDrastic
      submit={() => remove(pathOf(session.id, "rigs", rig))}
      onClose={onClose}
    >
      <p>
        Do this if rig <strong>{rig}</strong> has stopped working. Its share of the budget goes back
        to the others, and it gets new points if it asks again.
      </p>
    </FormDialog>
  );
}
