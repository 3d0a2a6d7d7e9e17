import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Route } from "../../schemas/replies.js";
import { get, pathOf } from "../api/request.js";
import { isRefused, orRefusal } from "../api/routes.js";
import { useLoaded } from "../api/use-loaded.js";
import { DEFAULT_RIG } from "../hand/start.js";
import { Dialog, type Closable } from "../parts/dialog.js";
import { Form } from "../parts/form.js";
import { Notice } from "../parts/notice.js";
import { Picker } from "../parts/picker.js";
import { useLiveView, useView } from "../session/context.js";
import { SettingsTable } from "../session/settings-table.js";

const GOALS = { start: "The start", estimate: "The setting to use", best: "The best measured" };

/** Why the session is paused, or has ended in a trip. The rig may still stand where the limit was broken. */
export function Paused(): JSX.Element {
  const { reason, pausedBy } = useView().session;
  const [isOpen, setOpen] = useState(false);
  if (pausedBy !== "limit") return <Notice tone="warning">{reason}</Notice>;
  return (
    <>
      <Notice tone="bad">
        {reason}{" "}
        <button class="small" onClick={() => setOpen(true)}>
          Show the way back
        </button>
      </Notice>
      {isOpen && <WayBackDialog onClose={() => setOpen(false)} />}
    </>
  );
}

export function WayBackDialog({ onClose }: Closable): JSX.Element {
  const { session, live } = useLiveView();
  const rigs = session.rigs.map(({ name }) => name);
  const [[goal, place], choose] = useState([0, 0]);
  const rig = rigs[place] ?? DEFAULT_RIG;
  const query = String(new URLSearchParams({ to: Object.keys(GOALS)[goal], rig }));
  // Loaded once for each choice, so that the stops do not change under someone who is following them.
  const loaded = useLoaded(
    async () => ({
      query,
      way: await orRefusal(get<Route>(`${pathOf(session.id, "route")}?${query}`)),
    }),
    [query],
  );
  const way = loaded?.query === query ? loaded.way : undefined;
  const close = (
    <button type="button" onClick={onClose}>
      Close
    </button>
  );
  return (
    <Dialog title="The way back" isWide onClose={onClose}>
      <div class="pickers">
        <Picker
          label="To"
          names={Object.values(GOALS)}
          chosen={goal}
          choose={(i) => choose([i, place])}
        />
        {rigs.length > 1 && (
          <Picker label="Rig" names={rigs} chosen={place} choose={(i) => choose([goal, i])} />
        )}
      </div>
      {way && !isRefused(way) ? (
        <Form
          action="The rig is there now"
          submit={() => live.act(["position"], { rig, at: way.stops.at(-1)!.x }).then(onClose)}
          otherButtons={close}
        >
          <p>
            Set the rig to each stop in turn. Each keeps the hard rules, and no move is too long.
          </p>
          <SettingsTable
            name="Stop"
            rows={way.stops.map(({ vector }, i) => ({ id: i + 1, vector }))}
          />
        </Form>
      ) : (
        <>
          {way ? <Notice tone="warning">{way.refusal}</Notice> : <p class="loading">Loading…</p>}
          <div class="buttons">{close}</div>
        </>
      )}
    </Dialog>
  );
}
