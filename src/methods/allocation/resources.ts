import { badField } from "../../refusal.js";
import { gradient } from "../../space/formula/evaluate.js";
import type { Rule } from "../../space/rules.js";
import type { Space } from "../../space/space.js";
import { quote } from "../../words.js";

const CURE = 'Method "discrete" or "spsa" takes any linear equality.';

const totalsOf = (space: Space): Rule[] =>
  space.constraints.filter((rule) => rule.relation === "==");

/** For each resource, the parameters that share it. */
export function resourcesOf(space: Space): (readonly number[])[] {
  return totalsOf(space).map((rule) => rule.variables);
}

export function checkResources(space: Space): void {
  const totals = totalsOf(space);
  if (totals.length === 0) {
    const cure = 'Add one, or use method "discrete" or "spsa".';
    throw badField("constraints", `"allocation" needs a total such as a + b + c == 10. ${cure}`);
  }
  const taken = new Set<number>();
  for (const rule of totals) {
    const fault = faultOf(space, rule, taken);
    if (fault) throw badField(rule.field, `${quote(rule.text)} is no resource: ${fault}. ${CURE}`);
    rule.variables.forEach((i) => taken.add(i));
  }
}

function faultOf(space: Space, rule: Rule, taken: ReadonlySet<number>): string | undefined {
  const axes = rule.variables.map((i) => space.axes[i]);
  if (new Set(gradient(rule.gap, space.start).values()).size > 1) return "it is not a plain sum";
  if (axes.some((axis) => axis.isLog)) return "a parameter has a log scale";
  if (new Set(axes.map((axis) => axis.grid?.step)).size > 1) return "its parameters' steps differ";
  if (rule.variables.some((i) => taken.has(i))) return "it shares a parameter with another total";
  return undefined;
}
