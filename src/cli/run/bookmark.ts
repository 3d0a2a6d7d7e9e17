import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import type { Reading } from "../../client/index.js";
import { toJson } from "../../client/json.js";
import type { NewSession } from "../../schemas/spec.js";
import type { Source } from "../source.js";

export interface Place {
  session: string;
  /** The spec as the session last heard it; none for a session that was joined by its id. */
  spec?: NewSession;
  /** The settings of a measurement that was begun and has not finished, where the rig may still be. */
  begun?: readonly number[];
  /** A reading that the server has not yet acknowledged. */
  inHand?: { point: number; reading: Reading };
}

/** Where a run has got to, in a small file, so that the same command can carry on. */
export class Bookmark {
  place?: Place;
  private readonly file: string;

  constructor(spec: string, { url, db, rig }: Source & { rig?: string }) {
    const folder = dirname(db);
    const identity = [relative(folder, spec), url?.replace(/\/+$/, "") || basename(db), rig];
    const name = createHash("sha256").update(JSON.stringify(identity)).digest("hex").slice(0, 16);
    this.file = join(folder, ".tuneloop", `${name}.json`);
    mkdirSync(dirname(this.file), { recursive: true });
    if (existsSync(this.file)) this.place = this.load();
  }

  save(place: Place): void {
    this.place = place;
    // Written aside and renamed, so that a crash leaves the old file or the new one.
    writeFileSync(`${this.file}.new`, toJson(place), { flush: true });
    renameSync(`${this.file}.new`, this.file);
  }

  /** Notes a session, and keeps what is known of it if it is the one already noted. */
  follow(session: string, spec?: NewSession): void {
    this.save({ ...(this.place?.session === session && this.place), session, spec });
  }

  begin(begun: Place["begun"]): void {
    this.save({ ...this.place!, begun });
  }

  hold(inHand: Place["inHand"]): void {
    this.save({ ...this.place!, inHand, begun: undefined });
  }

  private load(): Place {
    try {
      return JSON.parse(readFileSync(this.file, "utf8"));
    } catch (cause) {
      const cure = "Delete it, then give the session's id in place of the spec.";
      throw new Error(`${this.file} cannot be read. ${cure}`, { cause });
    }
  }
}
