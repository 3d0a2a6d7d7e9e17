import { TuneloopError } from "./errors.js";

export function baseOf(url: string): string {
  if (/^https?:\/\//i.test(url) && URL.canParse(url)) return url.replace(/\/*(#.*)?$/, "");
  throw new TuneloopError(`url: give one such as http://127.0.0.1:8470, not "${url}".`);
}

/**
 * Where to connect, best first. Windows takes `localhost` for ::1, where it waits seconds for a
 * refusal, and cannot connect to 0.0.0.0 at all. HTTPS keeps its name, for the certificate's sake.
 */
export function addressesOf(base: string, platform?: string): string[] {
  const direct = base.replace(/^http:\/\/(localhost|0\.0\.0\.0)(?=[:/]|$)/i, "http://127.0.0.1");
  return platform === "win32" && direct !== base ? [direct, base] : [base];
}

/** One part of a path. `fetch` would take "." or ".." as a step, and so reach another route. */
export function segment(name: string | number, field: string): string {
  if (/^\.{0,2}$/.test(String(name))) throw new TuneloopError(`${field}: it cannot be "${name}".`);
  return encodeURIComponent(name);
}

export function queryOf(fields: Record<string, string | undefined>): string {
  const given = Object.entries(fields).filter((field): field is [string, string] => !!field[1]);
  return given.length > 0 ? `?${new URLSearchParams(given)}` : "";
}

/** A rig's name may become part of a path. */
export function checkRig(rig?: string): void {
  if (rig) segment(rig, "rig");
}
