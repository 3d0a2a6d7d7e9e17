import { allocation } from "./allocation/allocation.js";
import { auto } from "./auto/auto.js";
import { discrete } from "./discrete.js";
import { fdsa } from "./fdsa.js";
import { fixedGain } from "./fixed-gain.js";
import type { Method } from "./method.js";
import { penalty } from "./penalty/penalty.js";
import { secondOrder } from "./second-order/second-order.js";
import { spsa } from "./spsa.js";
import { truncated } from "./truncated.js";

/** Every method, by the name that a spec gives. */
export const METHODS = {
  auto,
  spsa,
  fdsa,
  penalty,
  "fixed-gain": fixedGain,
  truncated,
  discrete,
  allocation,
  "second-order": secondOrder,
} satisfies Record<string, Method>;

export type MethodName = keyof typeof METHODS;

export function methodNamed(name: string): Method {
  return METHODS[name as MethodName];
}
