import { TuneloopError, type Client, type MixedSettings } from "../../client/index.js";
import { toJson } from "../../client/json.js";
import { DEFAULT_RIG } from "../../schemas/basics.js";
import { say } from "../print.js";
import type { AnySession, AnyState } from "../source.js";
import type { Bookmark } from "./bookmark.js";
import { changeBetween } from "./spec-change.js";
import { newSessionOf, type SpecFile } from "./spec-file.js";

interface Flags {
  rig?: string;
  new?: boolean;
}

/** The session that a spec or an id stands for, with nothing owed to it, and under today's rules. */
export async function attach(
  client: Client,
  target: SpecFile | string,
  bookmark: Bookmark,
  { rig, new: isNew }: Flags,
): Promise<AnySession> {
  const earlier = bookmark.place && (await recover(client, bookmark, rig));
  if (typeof target === "string") {
    const session = client.session<MixedSettings>(target, { rig });
    bookmark.follow((await session.read()).id);
    say(`Joining session ${session.id}.`);
    return session;
  }
  if (!earlier || isNew) {
    const position = earlier && positionIn(await earlier.read(), rig);
    const { id } = await client.create(newSessionOf(target), { rig });
    bookmark.start(id, target, position);
    say(`Started session ${id}.`);
    return client.session(id, { rig });
  }
  const change = changeBetween(bookmark.place!.spec!, target);
  if (change) {
    await earlier.change(change);
    bookmark.follow(earlier.id, target);
    say(`The spec has changed, and the session now follows it: ${toJson(change)}`);
  }
  say(`Carrying on with session ${earlier.id}; --new would start another.`);
  return earlier;
}

function positionIn({ rigs }: AnyState, rig = DEFAULT_RIG): MixedSettings | undefined {
  return rigs.find(({ name }) => name === rig)?.position;
}

/** The bookmarked session, if it still exists, once it has been told the reading in hand. */
async function recover(
  client: Client,
  bookmark: Bookmark,
  rig?: string,
): Promise<AnySession | undefined> {
  const { session: id, inHand } = bookmark.place!;
  const session = client.session<MixedSettings>(id, { rig });
  try {
    await session.read();
  } catch (error) {
    if (!(error instanceof TuneloopError && error.status === 404)) throw error;
    const orphan = inHand ? ` It never got this reading: ${toJson(inHand)}` : "";
    say(`Session ${id} no longer exists.${orphan}`);
    return undefined;
  }
  if (!inHand) return session;
  await session.tell(inHand.point, inHand.reading);
  bookmark.acknowledge();
  say(`Delivered the reading of point ${inHand.point}, taken in the last run.`);
  return session;
}
