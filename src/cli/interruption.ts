import { constants } from "node:os";
import { Exit } from "./exit.js";

/** Ctrl-\, or Ctrl-Break. */
const QUIT = process.platform === "win32" ? "SIGBREAK" : "SIGQUIT";

/** From now on Ctrl-C and its kin abort this signal, in place of ending the process. */
export function catchInterruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP", QUIT] as const) {
    process.on(name, () =>
      controller.abort(new Exit(128 + constants.signals[name], "Interrupted.")),
    );
  }
  return controller.signal;
}
