import { fdsa } from "./fdsa.js";
import type { Method } from "./method.js";
import { spsa } from "./spsa.js";

/** Every method, by the name that a spec gives. */
export const METHODS = {
  spsa,
  fdsa,
} satisfies Record<string, Method>;

export type MethodName = keyof typeof METHODS;

export function methodNamed(name: string): Method {
  return METHODS[name as MethodName];
}
