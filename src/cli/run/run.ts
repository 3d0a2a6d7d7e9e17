import { existsSync } from "node:fs";
import { join } from "node:path";
import { Client, SessionPaused, UndeliveredReading, type Session } from "../../client/index.js";
import { EXIT, Exit } from "../exit.js";
import { catchInterruption } from "../interruption.js";
import { printSession } from "../show.js";
import { withServer, type Source } from "../source.js";
import { attach } from "./attach.js";
import { Bookmark } from "./bookmark.js";
import { Claim } from "./claim.js";
import { folderOf, rigName, runName } from "./folder.js";
import { GRACE_SECONDS } from "./program.js";
import { readSpec } from "./spec-file.js";
import { tune } from "./tune.js";

export interface RunFlags extends Source {
  timeout?: number;
  rig?: string;
  new?: boolean;
  terminal?: boolean;
  json?: boolean;
}

const AGAIN = "Run the same command to carry on.";

export async function run(spec: string, command: string[], flags: RunFlags): Promise<void> {
  const isId = /^[\da-f]{16}$/.test(spec) && !existsSync(spec);
  if (isId && flags.new) throw new Exit(EXIT.usage, "--new needs a spec, not a session's id.");
  const target = isId ? spec : readSpec(spec);
  const interruption = catchInterruption();
  const [folder, name] = [folderOf(flags), runName(spec, flags)];
  const claim = new Claim(folder);
  process.on("exit", () => claim.remove(process.pid));
  await claim.take(name, interruption);
  const bookmark = new Bookmark(join(folder, `${name}.json`));
  const supervision = {
    ...{ timeoutSeconds: flags.timeout, sharesTerminal: flags.terminal },
    ...{ stopFile: join(folder, `${name}.stop`), claim, interruption },
  };
  // Requests outlive Ctrl-C a little, to deliver a measurement that finishes in its grace.
  const signal = delayed(interruption, GRACE_SECONDS + 1);

  await withServer(flags, async (server) => {
    try {
      const session = await attach(new Client({ ...server, signal }), target, bookmark, flags);
      await claim.take(rigName(session.id, flags.rig), interruption);
      // With no server running, running again is the operator's only way to resume.
      if (!flags.url && (await session.read()).status === "paused") await session.resume();
      await tune(session, { ...supervision, command }, bookmark);
      printSession(await session.read(), flags);
      await requireReading(session);
    } catch (error) {
      if (error instanceof UndeliveredReading && error.isFinal) bookmark.hold(undefined);
      throw explained(error, interruption, bookmark, flags);
    }
  });
}

async function requireReading(session: Session): Promise<void> {
  for await (const { value } of session.measurements()) if (value !== null) return;
  throw new Exit(EXIT.readingsFailed, "No reading succeeded, so the estimate is only the start.");
}

function explained(
  error: unknown,
  interruption: AbortSignal,
  bookmark: Bookmark,
  { url }: Source,
): unknown {
  const isKept = error instanceof UndeliveredReading && bookmark.place?.inHand;
  if (interruption.aborted && (isKept || error === interruption.reason)) {
    const kept = isKept ? " The last reading is kept, and will be delivered first." : "";
    return new Exit((interruption.reason as Exit).exitCode, `Interrupted. ${AGAIN}${kept}`);
  }
  if (isKept) return new Error(`${error.message}. It is kept. ${AGAIN}`);
  if (!(error instanceof SessionPaused)) return error;
  const how = url ? "Resume it on its live page, and run the same command." : AGAIN;
  return new Exit(EXIT.readingsFailed, `${error.message} ${how}`);
}

function delayed(signal: AbortSignal, seconds: number): AbortSignal {
  const later = new AbortController();
  signal.addEventListener("abort", () => {
    setTimeout(() => later.abort(signal.reason), seconds * 1000).unref();
  });
  return later.signal;
}
