import { LIMITS } from "../../limits.js";
import { quote, suggest } from "../../words.js";
import { FormulaError, tokenize, type Token } from "./tokens.js";
import { FUNCTIONS, negated, type Chain, type Comparison, type Expression } from "./tree.js";

const RELATIONS = ["<=", ">=", "=="] as const;

/** Reads `a <= b <= c` as two comparisons. `names` gives each name's place in a vector. */
export function parseFormula(text: string, names: ReadonlyMap<string, number>): Comparison[] {
  if (text.length > LIMITS.formulaLength) {
    const fault = `longer than ${LIMITS.formulaLength} characters; shorten the names, or split it.`;
    throw new FormulaError(LIMITS.formulaLength, fault);
  }
  return new Parser(tokenize(text), names).formula();
}

class Parser {
  private position = 0;
  private depth = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly names: ReadonlyMap<string, number>,
  ) {}

  formula(): Comparison[] {
    const comparisons: Comparison[] = [];
    let left = this.sum();
    for (let relation; (relation = this.accept(...RELATIONS));) {
      const right = this.sum();
      comparisons.push({ left, relation, right });
      left = right;
    }
    if (this.next.kind !== "end") throw this.expected("an operator such as + or *");
    if (comparisons.length === 0) throw this.expected("<=, >= or ==");
    return comparisons;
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
    if (++this.depth > LIMITS.formulaDepth) {
      const fault = `nested more than ${LIMITS.formulaDepth} deep; simplify the formula.`;
      throw new FormulaError(this.next.at, fault);
    }
    const sign = this.accept("+", "-");
    const operand = sign ? this.signed() : this.power();
    this.depth--;
    return sign === "-" ? negated(operand) : operand;
  }

  private power(): Expression {
    const base = this.atom();
    return this.accept("^") ? { kind: "power", operands: [base, this.signed()] } : base;
  }

  private atom(): Expression {
    const token = this.next;
    if (this.accept("(")) return this.closed(this.sum());
    if (token.kind === "symbol" || token.kind === "end") throw this.expected("a number or a name");
    this.position++;
    if (token.kind === "number") {
      const value = Number(token.text);
      if (Number.isNaN(value))
        throw new FormulaError(token.at, "a malformed number; use one point.");
      if (!Number.isFinite(value)) throw new FormulaError(token.at, "this number is too large.");
      return { kind: "number", value };
    }
    return token.kind === "word" && this.accept("(") ? this.call(token) : this.name(token);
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

  private name({ kind, text, at }: Token): Expression {
    const name = kind === "quoted" ? text.slice(1, -1) : text;
    const index = this.names.get(name);
    if (index !== undefined) return { kind: "name", index };
    const cure =
      kind === "word" && /^[\d.]/.test(name)
        ? "Write * between a number and a name."
        : suggest(name, [...this.names.keys()]);
    throw new FormulaError(at, `unknown name ${quote(name)}. ${cure}`);
  }

  private closed(inner: Expression): Expression {
    if (!this.accept(")")) throw this.expected('")"');
    return inner;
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
