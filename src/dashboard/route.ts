import { useEffect } from "preact/hooks";
import { Shared } from "./shared.js";

/** With `rig`, a person is measuring that rig's points by hand. */
export interface SessionRoute {
  page: "session";
  id: string;
  rig?: string;
  /** "sheet" or "point": all that rig's points at once, or one at a time. */
  as?: string;
  tab?: string;
}

export type Route = { page: "list" } | { page: "create" } | SessionRoute;

const KEYS = ["rig", "as", "tab"] as const;

function routeOf(hash: string): Route {
  const [, id, query] = /^#\/sessions\/([\w-]+)\/?(?:\?(.*))?$/.exec(hash) ?? [];
  if (!id) return { page: hash === "#/new" ? "create" : "list" };
  const [rig, as, tab] = KEYS.map((key) => new URLSearchParams(query).get(key) || undefined);
  return { page: "session", id, rig, as, tab };
}

export function addressOf(to: Route): string {
  if (to.page !== "session") return to.page === "create" ? "#/new" : "#/";
  const query = String(
    new URLSearchParams(KEYS.flatMap((key) => (to[key] ? [[key, to[key]]] : []))),
  );
  return `#/sessions/${to.id}${query && `?${query}`}`;
}

export function go(to: Route): void {
  location.hash = addressOf(to);
}

export const route = new Shared(routeOf(location.hash));

addEventListener("hashchange", () => {
  const [from, to] = [route.value, routeOf(location.hash)];
  route.set(to);
  const pageOf = (at: Route): string => addressOf({ ...at, tab: undefined } as Route);
  if (pageOf(from) !== pageOf(to)) scrollTo(0, 0);
});

export function useTitle(title: string): void {
  useEffect(() => void (document.title = `${title} · Tuneloop`), [title]);
}
