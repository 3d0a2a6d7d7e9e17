import { LIMITS } from "../../limits.js";
import { quote, suggest } from "../../words.js";
import { exampleOf, mismatches, testOf, type Chooser } from "./choices.js";
import { FormulaError, tokenize, type Token } from "./tokens.js";
import {
  FUNCTIONS,
  negated,
  type Chain,
  type Comparison,
  type Expression,
  type Test,
} from "./tree.js";

export interface Variable {
  readonly name: string;
  readonly choices?: readonly string[];
}

export interface Scope {
  readonly variables: readonly Variable[];
  /** Each name's place among the variables. */
  readonly places: ReadonlyMap<string, number>;
  readonly barred: ReadonlyMap<string, string>;
}

/** A comparison that must hold where all the tests pass. */
export interface Clause extends Comparison {
  readonly when: readonly Test[];
  /** The formula without its condition; empty if it compares choices. */
  readonly body: string;
}

const RELATIONS = ["<=", ">=", "=="] as const;
/** A forbidden combination of choices is the rule that 1 <= 0 for them. */
const NEVER: Comparison = {
  left: { kind: "number", value: 1 },
  relation: "<=",
  right: { kind: "number", value: 0 },
};
const CONDITIONAL = 'write the rule, then its condition, as in base != "KOH" if solvent == "THF"';
/** Signs and powers nest too. This leaves room for some inside each bracket. */
const MOST_NESTING = 4 * LIMITS.formulaDepth;

/** Reads `a <= b <= c` as two clauses. */
export function parseFormula(text: string, scope: Scope): Clause[] {
  if (text.length > LIMITS.formulaLength) {
    const fault = `longer than ${LIMITS.formulaLength} characters; shorten the names, or split it.`;
    throw new FormulaError(LIMITS.formulaLength, fault);
  }
  return new Parser(text, scope).formula();
}

const nameIn = ({ kind, text }: Token): string => (kind === "quoted" ? text.slice(1, -1) : text);

class Parser {
  private readonly tokens: readonly Token[];
  private position = 0;
  private brackets = 0;
  private nesting = 0;

  constructor(
    private readonly text: string,
    private readonly scope: Scope,
  ) {
    this.tokens = tokenize(text);
  }

  formula(): Clause[] {
    const { text: first, at } = this.next;
    if (["if", "not"].includes(first) && !this.scope.places.has(first)) {
      throw new FormulaError(at, `unexpected ${quote(first)}; ${CONDITIONAL}.`);
    }
    const isAboutChoices = this.next.kind === "text" || this.isChoiceCompared();
    const clauses = isAboutChoices ? this.forbidden() : this.comparisons();
    const condition: Test[] = [];
    if (this.accept("if")) {
      do condition.push(this.test());
      while (this.accept("and"));
    }
    // Two rules would say that both must hold.
    if (this.next.text === "or" && condition.length === 0) {
      const cure =
        "every rule must hold, so bar each unwanted choice with !=, or add a condition with if";
      throw new FormulaError(this.next.at, `unexpected "or"; ${cure}.`);
    }
    if (this.next.text === "or" || this.next.text === "and") {
      const fault = `unexpected ${quote(this.next.text)}; put each rule in a formula of its own.`;
      throw new FormulaError(this.next.at, fault);
    }
    if (this.next.kind !== "end") throw this.expected(condition.length > 0 ? "and" : "if");
    return clauses.map((clause) => ({ ...clause, when: [...clause.when, ...condition] }));
  }

  private comparisons(): Clause[] {
    const comparisons: Comparison[] = [];
    let left = this.sum();
    for (let relation; (relation = this.accept(...RELATIONS));) {
      const right = this.sum();
      comparisons.push({ left, relation, right });
      left = right;
    }
    const { kind, text, at } = this.next;
    if (text === "!=") {
      throw new FormulaError(at, "!= is for choices; a rule on numbers is made of <=, >= or ==.");
    }
    if (["when", "unless", "where"].includes(text)) {
      throw new FormulaError(at, `unexpected ${quote(text)}; ${CONDITIONAL}.`);
    }
    if (kind !== "end" && !["if", "and", "or"].includes(text)) {
      throw this.expected("an operator such as + or *");
    }
    if (comparisons.length === 0) throw this.expected("<=, >= or ==");
    return comparisons.map((c) => ({ ...c, when: [], body: this.text.slice(0, at) }));
  }

  /** `a != "x"` or `a == b`, as the combinations that break it. */
  private forbidden(): Clause[] {
    const [first, relation, second] = this.tokens.slice(this.position);
    const [a, b] = [this.chooser(first), second && this.chooser(second)];
    if (a && b) {
      this.position += 3;
      return mismatches(a, relation.text === "==", b).map((when) => ({ ...NEVER, when, body: "" }));
    }
    const test = this.test();
    return [{ ...NEVER, when: [{ ...test, isEqual: !test.isEqual }], body: "" }];
  }

  /** `a == "x"`, either way round. */
  private test(): Test {
    const leading = this.next.kind === "text" ? this.take() : undefined;
    const before = leading && this.equality();
    const chooser = this.chooser(this.next);
    if (!chooser) {
      if (this.next.kind === "word" || this.next.kind === "quoted") this.placeOf(this.next);
      const example = 'as in temp <= 66 if solvent == "THF"';
      throw this.expected(`a knob with choices (numbers go before the if, ${example})`);
    }
    this.position++;
    return testOf(chooser, before ?? this.equality(), leading ?? this.take());
  }

  private equality(): boolean {
    const relation = this.accept("==", "!=");
    if (!relation) throw this.expected("== or !=, since choices have no order");
    return relation === "==";
  }

  private isChoiceCompared(): boolean {
    const relation = this.tokens[this.position + 1]?.text;
    return (relation === "==" || relation === "!=") && this.chooser(this.next) !== undefined;
  }

  private chooser(token: Token): Chooser | undefined {
    const isName = token.kind === "word" || token.kind === "quoted";
    if (!isName || !this.scope.places.has(nameIn(token))) return undefined;
    const index = this.placeOf(token);
    const { name, choices } = this.scope.variables[index];
    return choices && { index, name, choices };
  }

  private sum(): Expression {
    return this.chain("sum", "+", "-", () => this.chain("product", "*", "/", () => this.signed()));
  }

  private chain(
    kind: Chain["kind"],
    direct: string,
    inverted: string,
    operand: () => Expression,
  ): Expression {
    const operands = [operand()];
    const inverse = [false];
    for (let symbol; (symbol = this.accept(direct, inverted));) {
      inverse.push(symbol === inverted);
      operands.push(operand());
    }
    return operands.length === 1 ? operands[0] : { kind, operands, inverse };
  }

  /** Every nesting passes through here. A sign binds more loosely than ^, so -x^2 is -(x^2). */
  private signed(): Expression {
    if (++this.nesting > MOST_NESTING) throw this.tooDeep();
    const sign = this.accept("+", "-");
    const operand = sign ? this.signed() : this.power();
    this.nesting--;
    return sign === "-" ? negated(operand) : operand;
  }

  private power(): Expression {
    const base = this.atom();
    return this.accept("^") ? { kind: "power", operands: [base, this.signed()] } : base;
  }

  private atom(): Expression {
    const token = this.next;
    if (this.opens()) return this.closed(this.sum());
    if (token.kind === "text") {
      const cure =
        "Only a knob with choices is compared with one; a knob's name goes in backticks.";
      throw new FormulaError(token.at, `expected a number, but found text in quotes. ${cure}`);
    }
    if (token.kind === "symbol" || token.kind === "end") throw this.expected("a number or a name");
    this.position++;
    if (token.kind === "number") {
      const value = Number(token.text);
      if (Number.isNaN(value))
        throw new FormulaError(token.at, "a malformed number; use one point.");
      if (!Number.isFinite(value)) throw new FormulaError(token.at, "this number is too large.");
      return { kind: "number", value };
    }
    return token.kind === "word" && this.opens() ? this.call(token) : this.name(token);
  }

  private call({ text, at }: Token): Expression {
    const kind = FUNCTIONS.find((name) => name === text);
    if (!kind) {
      // No guess is offered: log10 looks like log, and cosh like cos, but the rule would be wrong.
      const note = /^l/i.test(text) ? " log is natural, so log10(x) is log(x)/log(10)." : "";
      const known = `Known: ${FUNCTIONS.join(", ")}.`;
      throw new FormulaError(at, `unknown function ${quote(text)}. ${known}${note}`);
    }
    const operands = [this.sum()];
    while (this.accept(",")) operands.push(this.sum());
    const takesMany = kind === "min" || kind === "max";
    if (takesMany !== operands.length > 1) {
      throw new FormulaError(
        at,
        `${kind} takes ${takesMany ? "two or more values" : "one value"}.`,
      );
    }
    return this.closed({ kind, operands });
  }

  private name(token: Token): Expression {
    const chooser = this.chooser(token);
    if (!chooser) return { kind: "name", index: this.placeOf(token) };
    const cure = `Compare it with a name, as in ${exampleOf(chooser)}.`;
    throw new FormulaError(token.at, `${quote(chooser.name)} is a choice, not a number. ${cure}`);
  }

  private placeOf(token: Token): number {
    const { places, barred } = this.scope;
    const name = nameIn(token);
    if (barred.has(name)) throw new FormulaError(token.at, `${quote(name)} ${barred.get(name)}`);
    const index = places.get(name);
    if (index !== undefined) return index;
    const cure =
      token.kind === "word" && /^[\d.]/.test(name)
        ? "Write * between a number and a name."
        : suggest(name, [...places.keys()]);
    throw new FormulaError(token.at, `unknown name ${quote(name)}. ${cure}`);
  }

  private opens(): boolean {
    if (!this.accept("(")) return false;
    if (++this.brackets > LIMITS.formulaDepth) throw this.tooDeep();
    return true;
  }

  private closed(inner: Expression): Expression {
    if (!this.accept(")")) throw this.expected('")"');
    this.brackets--;
    return inner;
  }

  private tooDeep(): FormulaError {
    const fault = `nested more than ${LIMITS.formulaDepth} deep; simplify the formula.`;
    return new FormulaError(this.next.at, fault);
  }

  private take(): Token {
    return this.next.kind === "end" ? this.next : this.tokens[this.position++];
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private accept<T extends string>(...symbols: T[]): T | undefined {
    const found = symbols.find((symbol) => symbol === this.next.text);
    if (found) this.position++;
    return found;
  }

  private expected(what: string): FormulaError {
    const found = this.next.kind === "end" ? "the end" : quote(this.next.text);
    return new FormulaError(this.next.at, `expected ${what}, but found ${found}.`);
  }
}
