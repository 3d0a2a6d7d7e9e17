import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { StartByHand } from "../hand/start.js";
import { Notice } from "../parts/notice.js";
import { useLiveView } from "../session/context.js";
import { ChangeDialog } from "./change.js";
import { DeleteDialog, StopDialog } from "./ending.js";
import { DownloadLink, ReportButton } from "./export.js";
import { ImportDialog } from "./import.js";
import { ResumeDialog } from "./resume.js";
import { WayBackDialog } from "./way-back.js";

const DIALOGS = {
  Resume: ResumeDialog,
  "Way back": WayBackDialog,
  Change: ChangeDialog,
  Import: ImportDialog,
  Stop: StopDialog,
  Delete: DeleteDialog,
};

export function Actions({ isByHand }: { isByHand: boolean }): JSX.Element {
  const { session, rules, live } = useLiveView();
  const { status } = session;
  const [open, setOpen] = useState<keyof typeof DIALOGS>();
  const [failure, setFailure] = useState<Error>();
  const Dialog = open && DIALOGS[open];
  const isMovedWithCare =
    session.used > 0 && (rules.limitsMoves || Boolean(session.safeConstraints?.length));

  const attempt = (action: Promise<void>): Promise<void> =>
    action.then(() => setFailure(undefined), setFailure);
  const opener = (name: keyof typeof DIALOGS): JSX.Element => (
    <button onClick={() => setOpen(name)}>{name}</button>
  );
  const pauseOrResume = (): unknown => {
    if (status === "running") return attempt(live.act(["pause"]));
    // Where moves are limited, it matters whether someone has moved the rig meanwhile.
    return rules.limitsMoves ? setOpen("Resume") : attempt(live.act(["resume"]));
  };

  return (
    <>
      <div class="tools">
        {status === "running" && !isByHand && <StartByHand />}
        {status !== "done" && (
          <button class={status === "paused" ? "primary" : ""} onClick={pauseOrResume}>
            {status === "paused" ? "Resume" : "Pause"}
          </button>
        )}
        {isMovedWithCare && opener("Way back")}
        {opener("Change")}
        {opener("Import")}
        <DownloadLink route="measurements.csv" attempt={attempt}>
          Export
        </DownloadLink>
        <ReportButton attempt={attempt} />
        {status !== "done" && opener("Stop")}
        {opener("Delete")}
      </div>
      {failure && <Notice tone="bad">{failure.message}</Notice>}
      {Dialog && <Dialog onClose={() => setOpen(undefined)} />}
    </>
  );
}
