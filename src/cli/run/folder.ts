import { createHash } from "node:crypto";
import { basename, dirname, relative, resolve } from "node:path";
import { DEFAULT_RIG } from "../../schemas/basics.js";
import type { Source } from "../source.js";

/** Where runs keep their bookmarks and claims. */
export const folderOf = ({ db }: Source): string => resolve(dirname(db), ".tuneloop");

/** The same for each run of one spec, on one server and one rig. */
export function runName(spec: string, { url, db, rig }: Source & { rig?: string }): string {
  return digest([relative(dirname(db), spec), url?.replace(/\/+$/, "") || basename(db), rig]);
}

/** The same however the session was reached: by its spec, by its id or at another address. */
export const rigName = (session: string, rig = DEFAULT_RIG): string => digest([session, rig]);

function digest(parts: (string | undefined)[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 16);
}
