import { existsSync, readFileSync } from "node:fs";
import type { MixedSettings } from "../../client/index.js";
import { toJson } from "../../client/json.js";
import type { AnyReading } from "../source.js";
import { patiently, replaceFile } from "./files.js";
import type { SpecFile } from "./spec-file.js";

export interface Place {
  session: string;
  /** The spec as the session last heard it; none for a session that was joined by its id. */
  spec?: SpecFile;
  /** The last setting that a program was given. */
  lastSet?: MixedSettings;
  /** Where the rig may stand, for all that the session has been told. */
  untold?: MixedSettings[];
  /** A reading that the server has not yet acknowledged. */
  inHand?: { point: number; reading: AnyReading };
}

/** Where a run has got to, in a small file, so that the same command can carry on. */
export class Bookmark {
  place?: Place;

  constructor(private readonly file: string) {
    if (existsSync(file)) this.place = this.load();
  }

  /** Notes a session, and keeps what is known of it if it is the one already noted. */
  follow(session: string, spec?: SpecFile): void {
    this.save({ ...(this.place?.session === session && this.place), session, spec });
  }

  /** Notes a new session, which knows nothing of where the last one left the rig. */
  start(session: string, spec: SpecFile, position?: MixedSettings): void {
    const { lastSet, untold = [] } = this.place ?? {};
    const left = [...untold, position, lastSet].filter((each) => each !== undefined);
    this.save({ session, spec, untold: left });
  }

  /** The rig is about to be sent to `x`. */
  begin(x: MixedSettings): void {
    this.update({ lastSet: x, untold: [...(this.place!.untold ?? []), x] });
  }

  hold(inHand: Place["inHand"]): void {
    this.update({ inHand });
  }

  /** The server has the reading in hand. A failed one does not show that the rig has moved. */
  acknowledge(): void {
    const { inHand, untold = [] } = this.place!;
    const { failed, value } = inHand!.reading;
    const hasFailed = failed || value === null || Number.isNaN(value);
    this.update({ inHand: undefined, untold: hasFailed ? untold.slice(0, -1) : [] });
  }

  /** The session knows where the rig stands, or the operator has been told to see to it. */
  settle(lastSet?: MixedSettings): void {
    this.update({ lastSet, untold: [] });
  }

  /** The operator has told the session where these knobs stand. */
  forget(names: readonly string[]): void {
    const { lastSet = {}, untold = [] } = this.place!;
    const rest = (x: MixedSettings): MixedSettings =>
      Object.fromEntries(Object.entries(x).filter(([name]) => !names.includes(name)));
    this.update({ lastSet: rest(lastSet), untold: untold.map(rest) });
  }

  private update(news: Partial<Place>): void {
    this.save({ ...this.place!, ...news });
  }

  private save(place: Place): void {
    this.place = place;
    replaceFile(this.file, toJson(place));
  }

  private load(): Place {
    try {
      return upgraded(JSON.parse(patiently(() => readFileSync(this.file, "utf8"))));
    } catch (cause) {
      const cure = "Delete it, then give the session's id in place of the spec.";
      throw new Error(`${this.file} cannot be read. ${cure}`, { cause });
    }
  }
}

/** Release 0.1 kept an interrupted point as a vector. */
function upgraded({ begun, ...place }: Place & { begun?: number[] }): Place {
  if (!begun || !place.spec) return place;
  const x = Object.fromEntries(place.spec.parameters.map(({ name }, i) => [name, begun[i]]));
  return { ...place, untold: [x] };
}
