import { useEffect } from "preact/hooks";
import { Shared } from "./shared.js";

/** With `rig`, a person is measuring that rig's points by hand. */
export type Route =
  { page: "list" } | { page: "create" } | { page: "session"; id: string; rig?: string };

function routeOf(hash: string): Route {
  const [, id, query] = /^#\/sessions\/([\w-]+)\/?(?:\?(.*))?$/.exec(hash) ?? [];
  if (id) return { page: "session", id, rig: new URLSearchParams(query).get("rig") || undefined };
  return { page: hash === "#/new" ? "create" : "list" };
}

export function addressOf(to: Route): string {
  if (to.page !== "session") return to.page === "create" ? "#/new" : "#/";
  return `#/sessions/${to.id}${to.rig ? `?${new URLSearchParams({ rig: to.rig })}` : ""}`;
}

export function go(to: Route): void {
  location.hash = addressOf(to);
}

export const route = new Shared(routeOf(location.hash));

addEventListener("hashchange", () => {
  route.set(routeOf(location.hash));
  scrollTo(0, 0);
});

export function useTitle(title: string): void {
  useEffect(() => void (document.title = `${title} · Tuneloop`), [title]);
}
