import type { Method } from "../method.js";

/** One of the ways in which `auto` works. */
export type Strategy<State = unknown, Plan = unknown> = Required<
  Omit<Method<unknown, State, Plan>, "options" | "isCostly" | "validate" | "route">
>;
