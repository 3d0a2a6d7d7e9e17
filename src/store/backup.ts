import { existsSync } from "node:fs";
import { DEFAULT_RIG } from "../schemas/basics.js";
import type { Spec } from "../schemas/spec.js";
import { Axis } from "../space/axis.js";
import { Database } from "./driver.js";
import { checkHeader, UnusableDatabase } from "./inspect.js";
import { copyTo, readMigrations } from "./migrate.js";
import type { Hold, Progress } from "./records.js";

/** Copies a database, which a server may be writing to, into one new file. */
export function backUp(path: string, target: string): void {
  if (!existsSync(path)) throw new UnusableDatabase(`${path} does not exist. Name it with --db.`);
  if (existsSync(target)) throw new UnusableDatabase(`${target} exists already. Name a new file.`);
  checkHeader(path, readMigrations().length);
  const database = new Database(path, { readonly: true });
  try {
    copyTo(database, target, forgetPositions);
  } catch (error) {
    throw new UnusableDatabase(`${target} could not be written: ${(error as Error).message}.`);
  } finally {
    database.close();
  }
}

const RESTORED: Hold = {
  kind: "paused",
  cause: "position",
  reason:
    "This session comes from a backup, and its rig may have moved since. " +
    'Resume with "at", to say where the rig stands.',
};

/** By the time that a backup is restored the rigs will have moved on, which matters under maxMove. */
function forgetPositions(path: string): void {
  const copy = new Database(path);
  try {
    const sessions = copy.prepare(
      `SELECT session, progress, spec, max(revision) FROM progress JOIN revisions USING (session)
       GROUP BY session`,
    );
    const update = copy.prepare("UPDATE progress SET progress = ? WHERE session = ?");
    copy.exec("BEGIN");
    for (const row of sessions.all() as { session: number; progress: string; spec: string }[]) {
      const spec: Spec = JSON.parse(row.spec);
      if (spec.parameters.every(({ maxMove }) => maxMove === undefined)) continue;
      update.run(JSON.stringify(withRigsLost(JSON.parse(row.progress), spec)), row.session);
    }
    copy.exec("COMMIT");
  } finally {
    copy.close();
  }
}

function withRigsLost(progress: Progress, { parameters }: Spec): Progress {
  const position = parameters.map((parameter) => new Axis(parameter).start!);
  const unseen = { name: DEFAULT_RIG, position, positionFrom: 0, failuresInARow: 0, waiting: [] };
  const rigs = progress.rigs.length > 0 ? progress.rigs : [unseen];
  return {
    ...progress,
    hold: progress.hold ?? RESTORED,
    rigs: rigs.map((rig) => ({ ...rig, isLost: true })),
  };
}
