/**
 * The API's guarantee, checked from the outside. It shares no code with src/, and reads formulas
 * another way (by operator precedence), so that one mistake is unlikely to be made in both.
 */

const TOKEN =
  /`[^`]+`|"[^"]*"|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(?![\p{L}\p{M}\p{N}_])|[\p{L}\p{M}\p{N}_]+|[<>=!]=|\S/giu;
const OPERATORS = new Map([
  ["+", { binds: 1, apply: (a, b) => a + b }],
  ["-", { binds: 1, apply: (a, b) => a - b }],
  ["*", { binds: 2, apply: (a, b) => a * b }],
  ["/", { binds: 2, apply: (a, b) => a / b }],
  ["^", { binds: 4, apply: (a, b) => a ** b }],
]);
const SIGN_BINDS = 3;

/**
 * A formula's claim and its conditions: each is some sides, and the relations between them. A side
 * gives its value and its largest term; a choice's value is its name.
 */
function read(formula, parameters, names = placesOf(parameters)) {
  const tokens = formula.match(TOKEN).reverse();
  const variables = [];
  const operand = () => {
    const token = tokens.pop();
    if (token === "-" || token === "+") {
      const inner = expression(SIGN_BINDS);
      return token === "+" ? inner : (x, terms) => -inner(x, terms);
    }
    if (token.startsWith('"')) return () => token.slice(1, -1);
    if (token === "(") return closed(expression(1));
    if (tokens.at(-1) === "(") {
      const values = [];
      while (tokens.pop() !== ")") values.push(expression(1));
      return (x) => Math[token](...values.map((value) => value(x)));
    }
    const constant = /^[\d.]/.test(token) ? Number(token) : NaN;
    if (!Number.isNaN(constant)) return () => constant;
    const index = names.get(token.replaceAll("`", ""));
    if (index === undefined) throw new Error(`${formula} names no parameter ${token}`);
    const { choices } = parameters[index];
    if (choices) return (x) => choices[x[index]];
    variables.push(index);
    return (x) => x[index];
  };
  const closed = (inner) => {
    tokens.pop();
    return inner;
  };
  const expression = (weakest) => {
    const first = operand();
    const rest = [];
    while (OPERATORS.get(tokens.at(-1))?.binds >= weakest) {
      const { binds, apply } = OPERATORS.get(tokens.pop());
      rest.push({ binds, apply, next: expression(Math.min(binds + 1, 4)) });
    }
    if (rest.length === 0) return first;
    return (x, terms) =>
      rest.reduce((total, { binds, apply, next }, k) => {
        const value = next(x);
        if (binds === 1) terms?.push(value, rest[k - 1]?.binds === 1 ? 0 : total);
        return apply(total, value);
      }, first(x));
  };
  const statements = [];
  do {
    const [sides, relations] = [[expression(1)], []];
    while (/^[<>=!]=$/.test(tokens.at(-1))) {
      relations.push(tokens.pop());
      sides.push(expression(1));
    }
    statements.push({ sides, relations, variables });
  } while (["if", "and"].includes(tokens.pop()));
  return { formula, claim: statements[0], conditions: statements.slice(1) };
}

const placesOf = (parameters) => new Map(parameters.map(({ name }, i) => [name, i]));

/** The value of an expression with no relation in it. */
export function valueOf(expression, parameters, vector) {
  return read(expression, parameters).claim.sides[0](vector);
}

function keeps({ sides, relations, variables }, parameters, x) {
  return relations.every((relation, k) => {
    const terms = [];
    const [left, right] = [sides[k](x, terms), sides[k + 1](x, terms)];
    if (typeof left === "string") return (left === right) === (relation === "==");
    if (relation !== "==") return relation === "<=" ? left <= right : left >= right;
    const isWhole = ({ min, step, values }) => (values ?? [step, min ?? 0]).every(Number.isInteger);
    if (variables.every((i) => isWhole(parameters[i]))) return left === right;
    const largest = [...terms, left, right].reduce((a, b) => Math.max(a, Math.abs(b)), 0);
    return Math.abs(left - right) <= 1e-9 * largest;
  });
}

const PLACES = 60;

/** A number as it is printed, in whole units of 10^-60. */
function fixedPoint(value) {
  const [, whole, fraction = "", power = 0] = /^(-?\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(`${value}`);
  return BigInt(whole + fraction) * 10n ** BigInt(PLACES + Number(power) - fraction.length);
}

/** The k for which the value is the double nearest min + k·step; undefined if there is none. */
function gridIndex({ min, step }, value) {
  const k = Math.round((value - (min ?? 0)) / step);
  const decimal = fixedPoint(min ?? 0) + BigInt(k) * fixedPoint(step);
  return Number(`${decimal}e-${PLACES}`) === value ? k : undefined;
}

function parameterBreach(parameter, value, before) {
  const { name, min, max, step, scale, maxMove, choices, values, context } = parameter;
  if (typeof value !== "number") return `${name} is not a finite number`;
  if (choices && choices[value] === undefined) return `${name} has no choice ${value}`;
  if (values && !values.includes(value)) return `${name} = ${value} is not listed`;
  if (context) return undefined;
  if (value < (min ?? -Infinity) || value > (max ?? Infinity) || (scale === "log" && value <= 0)) {
    return `${name} = ${value} is out of bounds`;
  }
  const index = step ? gridIndex(parameter, value) : undefined;
  if (step && index === undefined) return `${name} = ${value} is off its grid`;
  if (before === undefined || !maxMove) return undefined;
  const last = step ? gridIndex(parameter, before) : undefined;
  const isTooFar =
    last === undefined
      ? Math.abs(value - before) > maxMove
      : BigInt(Math.abs(index - last)) * fixedPoint(step) > fixedPoint(maxMove);
  return isTooFar ? `${name} moves from ${before} to ${value}, beyond maxMove` : undefined;
}

const formulasBySpec = new WeakMap();

/**
 * The first hard rule that a point breaks once it has been through JSON, or undefined.
 * A spec's formulas are read once, so pass a new object after a change.
 */
export function breach(spec, vector, previousVector = undefined) {
  const { parameters, constraints = [] } = spec;
  const x = JSON.parse(JSON.stringify(vector));
  if (x.length !== parameters.length) return `${x.length} values for ${parameters.length} names`;
  for (const [i, parameter] of parameters.entries()) {
    const fault = parameterBreach(parameter, x[i], previousVector?.[i]);
    if (fault) return fault;
  }
  if (!formulasBySpec.has(spec)) {
    const places = placesOf(parameters);
    formulasBySpec.set(
      spec,
      constraints.map((formula) => read(formula, parameters, places)),
    );
  }
  const isKept = (statement) => keeps(statement, parameters, x);
  const broken = formulasBySpec
    .get(spec)
    .find(({ claim, conditions }) => conditions.every(isKept) && !isKept(claim));
  return broken && `${broken.formula} is broken at ${JSON.stringify(x)}`;
}
