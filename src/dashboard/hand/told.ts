import { useState } from "preact/hooks";
import type { Measurement } from "../../schemas/replies.js";
import { routesOf } from "../api/request.js";
import { readingsBetween } from "../api/routes.js";
import { useLoaded } from "../api/use-loaded.js";
import { useView } from "../session/context.js";

interface Told {
  /** By their points' ids. */
  readonly rows: ReadonlyMap<number, Measurement>;
  /** They are as new as the session on the page. */
  readonly isCurrent: boolean;
  reload(): Promise<void>;
}

/** The readings in the log after a place, kept up to date. */
export function useTold(after: number): Told {
  const { id, version } = useView().session;
  const wanted = `${version} ${after}`;
  const [loaded, setLoaded] = useState({ rows: new Map<number, Measurement>(), as: "" });
  async function reload(): Promise<void> {
    const rows = await readingsBetween(routesOf(id), after, Infinity);
    setLoaded({ rows: new Map(rows.map((row) => [row.point, row])), as: wanted });
  }
  useLoaded(reload, [wanted]);
  return { rows: loaded.rows, isCurrent: loaded.as === wanted, reload };
}
