import type { JSX } from "preact";
import { token } from "../api/connection.js";
import { pathOf, request } from "../api/request.js";
import { useView } from "../session/context.js";

/** Long enough for the browser to begin saving, even if it asks where. */
const KEPT_MILLISECONDS = 60_000;

/** A plain link streams to disk, but cannot carry a token; with one, the file is fetched first. */
export function ExportLink({ attempt }: { attempt(action: Promise<void>): void }): JSX.Element {
  const { id } = useView().session;
  const [path, fileName] = [pathOf(id, "measurements.csv"), `tuneloop-${id}.csv`];
  const onClick = (event: MouseEvent): void => {
    if (!token.value) return;
    event.preventDefault();
    attempt(download(path, fileName));
  };
  return (
    <a class="button" href={path} download={fileName} onClick={onClick}>
      Export
    </a>
  );
}

async function download(path: string, fileName: string): Promise<void> {
  const href = URL.createObjectURL(await (await request(path)).blob());
  Object.assign(document.createElement("a"), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MILLISECONDS);
}
