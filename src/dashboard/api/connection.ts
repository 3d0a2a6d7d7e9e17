import { remembered, Shared } from "../shared.js";

/** `locked`: the server wants a token, and nothing is sent until there is a new one. */
export type Connection = { state: "open" | "locked" } | { state: "lost"; since: Date };

export const connection = new Shared<Connection>({ state: "open" });
export const token = remembered("tuneloop.token");

export function noteConnection(state: Connection["state"]): void {
  if (state === connection.value.state) return;
  connection.set(state === "lost" ? { state, since: new Date() } : { state });
}

token.follow(() => noteConnection("open"));
