import { LIMITS } from "../../limits.js";
import { sum, type Vector } from "../../maths/vector.js";
import { badField } from "../../refusal.js";
import { quote } from "../../words.js";
import { parseFormula, type Clause, type Scope, type Variable } from "./parse.js";
import { FormulaError } from "./tokens.js";
import { gapOf, passes, variablesOf, type Expression } from "./tree.js";

/** One comparison of a formula; a chain has several. */
export interface Rule extends Clause {
  readonly text: string;
  readonly field: string;
  /** At most 0 where the rule holds, or 0 for an equality. It holds wherever it does not apply. */
  readonly gap: Expression;
  readonly variables: readonly number[];
}

const MOST_COMPARISONS = 2 * LIMITS.constraints;

/** A plain name is a number's. `barred` has names that may not be used here, each with the reason. */
export function compileRules(
  formulas: readonly string[],
  names: readonly (string | Variable)[],
  listName: string,
  barred: Scope["barred"] = new Map(),
): Rule[] {
  const variables = names.map((name) => (typeof name === "string" ? { name } : name));
  const scope = { variables, barred, places: new Map(variables.map(({ name }, i) => [name, i])) };
  if (sum(formulas.map(({ length }) => length)) > LIMITS.allFormulasLength) {
    const fault = `more than ${LIMITS.allFormulasLength} characters in all.`;
    throw badField(listName, `${fault} Shorten the names, or use fewer rules.`);
  }
  const rules: Rule[] = [];
  formulas.forEach((text, i) => {
    const field = `${listName}[${i}]`;
    try {
      for (const clause of parseFormula(text, scope)) {
        const gap = conditionalGap(clause);
        rules.push({ ...clause, text, field, gap, variables: variablesOf(gap) });
      }
    } catch (error) {
      if (error instanceof FormulaError) throw badField(field, `${quote(text)} ${error.message}`);
      throw error;
    }
    if (rules.length > MOST_COMPARISONS) {
      const fault = `more than ${MOST_COMPARISONS} comparisons, counting each link of a chain.`;
      throw badField(listName, `${fault} Use fewer.`);
    }
  });
  return rules;
}

function conditionalGap(clause: Clause): Expression {
  const { when: tests, relation } = clause;
  if (tests.length === 0) return gapOf(clause);
  return { kind: "when", tests, operands: [gapOf(clause)], otherwise: relation === "==" ? 0 : -1 };
}

export const applies = ({ when }: Rule, x: Vector): boolean => passes(when, x);

/** Such a rule forbids a combination of choices, whatever the numbers. */
export const isAboutChoices = ({ body }: Rule): boolean => body === "";
