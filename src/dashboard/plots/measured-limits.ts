import { compileRules } from "../../space/rules.js";
import type { View } from "../session/context.js";
import { quantitiesOf, type Quantity } from "../session/quantities.js";
import { limitsOn, tightest, type Limits } from "./limits.js";

/** The levels that soft limits, safe limits and `pauseUnless` set on one quantity alone. */
export function limitsOf({ session, rules }: View, quantity: Quantity): Limits {
  const { softConstraints, safeConstraints = [], pauseUnless = [] } = session;
  const quantities = quantitiesOf(session);
  const outputs = quantities.flatMap(({ key }) => key ?? []);
  const isValueFree = ![...rules.names, ...outputs].includes("value");
  const names = isValueFree ? [...outputs, "value"] : outputs;
  const isReading = quantity.key === quantities[0].key;
  const own = [quantity.key, isReading && isValueFree ? "value" : undefined];
  const compiled = [softConstraints, safeConstraints, pauseUnless].flatMap((formulas) =>
    compileRules(formulas, [...rules.axes, ...names], "limits"),
  );
  return tightest(
    names.flatMap((name, i) =>
      own.includes(name) ? limitsOn(rules.axes.length + i, compiled) : [],
    ),
  );
}
