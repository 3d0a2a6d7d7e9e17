import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { token } from "../api/connection.js";
import { pathOf, request, routesOf } from "../api/request.js";
import { reportOf } from "../report/report.js";
import { useView } from "../session/context.js";

/** Long enough for the browser to begin saving, even if it asks where. */
const KEPT_MILLISECONDS = 60_000;

interface Attempting {
  /** Shows the failure, if there is one. */
  attempt(action: Promise<void>): void;
}

interface Props extends Attempting {
  /** Under the session, with any query. */
  route: string;
  /** Comes after the session's id in the file's name. */
  suffix?: string;
  class?: string;
  children: ComponentChildren;
}

/** A plain link streams to disk, but cannot carry a token; with one, the file is fetched first. */
export function DownloadLink({ route, suffix = "", attempt, ...link }: Props): JSX.Element {
  const { id } = useView().session;
  const [path, fileName] = [`${pathOf(id)}/${route}`, `tuneloop-${id}${suffix}.csv`];
  const onClick = (event: MouseEvent): void => {
    if (!token.value) return;
    event.preventDefault();
    attempt(request(path).then(async (reply) => save(await reply.blob(), fileName)));
  };
  return <a class="button" href={path} download={fileName} onClick={onClick} {...link} />;
}

export function ReportButton({ attempt }: Attempting): JSX.Element {
  const { id } = useView().session;
  const [isBusy, setBusy] = useState(false);
  async function write(): Promise<void> {
    setBusy(true);
    const styles = await (await request("assets/main.css")).text();
    const html = await reportOf(routesOf(id), styles);
    save(new Blob([html], { type: "text/html" }), `tuneloop-${id}.html`);
  }
  return (
    <button
      title="Save the answer, the evidence and every reading as one file"
      disabled={isBusy}
      onClick={() => attempt(write().finally(() => setBusy(false)))}
    >
      Report
    </button>
  );
}

function save(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MILLISECONDS);
}
