import { evaluate } from "./evaluate.js";
import { degreeOf, negated, partsOf, type Expression } from "./tree.js";

const MOST_PIECES = 16;

/**
 * Expressions whose maximum is `node`, or whose minimum if `upper` is false. It turns
 * `abs(a - b) - 300` into two linear pieces, which a projection meets exactly.
 */
export function piecesOf(node: Expression, upper = true): Expression[] {
  if (node.kind === "abs" && upper) {
    const [inner] = node.operands;
    return [...piecesOf(inner), ...piecesOf(inner, false).map(negated)];
  }
  if (node.kind === (upper ? "max" : "min") && "operands" in node) {
    return node.operands.flatMap((operand) => piecesOf(operand, upper));
  }
  if (node.kind === "sum") {
    const choices = node.operands.map((operand, i) => piecesOf(operand, upper !== node.inverse[i]));
    return combinations(choices)?.map((operands) => ({ ...node, operands })) ?? [node];
  }
  if (node.kind === "product" && node.operands.length === 2) {
    // A literal is never negative, so scaling by one keeps the order of the pieces.
    const inner = node.operands[1].kind === "number" ? 0 : 1;
    if (node.operands[1 - inner].kind !== "number" || node.inverse[inner]) return [node];
    return piecesOf(node.operands[inner], upper).map((piece) => ({
      ...node,
      operands: node.operands.with(inner, piece),
    }));
  }
  return [node];
}

function combinations(choices: Expression[][]): Expression[][] | undefined {
  const total = choices.reduce((product, options) => product * options.length, 1);
  if (total > MOST_PIECES) return undefined;
  return Array.from({ length: total }, (_, number) => {
    let rest = number;
    return choices.map((options) => {
      const option = options[rest % options.length];
      rest = Math.floor(rest / options.length);
      return option;
    });
  });
}

/** The operands that must not be negative for `node` to have a value at all. */
export function domainsOf(node: Expression): Expression[] {
  return partsOf(node).flatMap((part) => {
    if (part.kind === "sqrt" || part.kind === "log") return [part.operands[0]];
    if (part.kind !== "power") return [];
    const [base, exponent] = part.operands;
    return degreeOf(exponent) === 0 && Number.isInteger(evaluate(exponent, [])) ? [] : [base];
  });
}
