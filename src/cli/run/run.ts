import { existsSync } from "node:fs";
import { join } from "node:path";
import {
  Client,
  SessionPaused,
  UndeliveredReading,
  type MixedSettings,
  type Result,
} from "../../client/index.js";
import { EXIT, Exit } from "../exit.js";
import { catchInterruption } from "../interruption.js";
import { print, printJson, say } from "../print.js";
import { printSession } from "../show/session.js";
import { withServer, type AnySession, type AnyState, type Source } from "../source.js";
import { attach } from "./attach.js";
import { Bookmark } from "./bookmark.js";
import { Claim } from "./claim.js";
import { folderOf, rigName, runName } from "./folder.js";
import { GRACE_SECONDS } from "./program.js";
import { readSpec } from "./spec-file.js";
import { Tuning } from "./tune.js";

export interface RunFlags extends Source {
  timeout?: number;
  rig?: string;
  new?: boolean;
  terminal?: boolean;
  move?: string;
  retreat?: boolean;
  context?: string;
  at?: MixedSettings;
  json?: boolean;
}

const AGAIN = "Run the same command to carry on.";

export async function run(spec: string, measure: string[], flags: RunFlags): Promise<void> {
  const isId = /^[\da-f]{16}$/.test(spec) && !existsSync(spec);
  if (isId && flags.new) throw new Exit(EXIT.usage, "--new needs a spec, not a session's id.");
  if (flags.retreat && !flags.move) throw new Exit(EXIT.usage, "--retreat needs --move.");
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
  // Requests outlive Ctrl-C a little, to deliver a reading that finishes in its grace.
  const signal = delayed(interruption, GRACE_SECONDS + 1);

  await withServer(flags, async (server) => {
    let tuning: Tuning | undefined;
    try {
      const session = await attach(new Client({ ...server, signal }), target, bookmark, flags);
      await claim.take(rigName(session.id, flags.rig), interruption);
      const state = await prepare(session, bookmark, flags);
      tuning = new Tuning(session, state, { ...flags, measure }, supervision, bookmark);
      await conclude(session, await tuning.run(), flags);
    } catch (error) {
      if (error instanceof UndeliveredReading && error.isFinal) bookmark.hold(undefined);
      const isCutShort = interruption.aborted || error instanceof SessionPaused;
      if (flags.retreat && isCutShort) await tuning?.retreat();
      throw explained(error, interruption, bookmark, flags);
    }
  });
}

/** Says where the rig stands, if the operator has said, and lifts a pause that is ours to lift. */
async function prepare(
  session: AnySession,
  bookmark: Bookmark,
  flags: RunFlags,
): Promise<AnyState> {
  const { at, url } = flags;
  const { status, pausedBy } = await session.read();
  // With no server running, running again is the operator's only way to resume.
  const resumes = status === "paused" && (pausedBy === "position" ? at : !url);
  if (resumes) await session.resume(at);
  else if (at) await session.place(at);
  if (at) bookmark.forget(Object.keys(at));

  const state = await session.read();
  if (url || state.parameters.every(({ maxMove }) => maxMove === undefined)) return state;
  // Only an ask finds out that no point is in reach.
  const turn = await session.ask();
  if (turn.pausedBy !== "position") return state;
  throw new Error(`${turn.reason} Here, that is --at NAME=VALUE for each knob.`);
}

async function conclude(
  session: AnySession,
  result: Result<MixedSettings>,
  flags: RunFlags,
): Promise<void> {
  const state = await session.read({ once: true }).catch(({ message }: Error) => say(message));
  if (state) printSession(state, flags);
  else if (flags.json) printJson(result);
  else print(`Estimate  ${JSON.stringify(result.x)}`, `Verdict   ${result.verdict.message}`);
  if (result.moved === false) process.exitCode = EXIT.error;
  if (!state || state.best) return;
  for await (const { state } of session.measurements()) if (state !== "failed") return;
  throw new Exit(EXIT.badReadings, "No reading succeeded, so the estimate is only the start.");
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
  return new Exit(EXIT.badReadings, `${error.message} ${how}`);
}

function delayed(signal: AbortSignal, seconds: number): AbortSignal {
  const later = new AbortController();
  signal.addEventListener("abort", () => {
    setTimeout(() => later.abort(signal.reason), seconds * 1000).unref();
  });
  return later.signal;
}
