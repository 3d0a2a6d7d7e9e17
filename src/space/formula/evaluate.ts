import { argmin, largest, smallest, type Vector } from "../../maths/vector.js";
import type { Chain, Expression } from "./tree.js";

/** The value in double precision, in the order written. */
export function evaluate(node: Expression, x: Vector): number {
  switch (node.kind) {
    case "number":
      return node.value;
    case "name":
      return x[node.index];
    case "sum":
    case "product":
      return evaluateChain(node, x);
    case "power":
      return evaluate(node.operands[0], x) ** evaluate(node.operands[1], x);
    case "min":
      return smallest(valuesOf(node.operands, x));
    case "max":
      return largest(valuesOf(node.operands, x));
    default:
      return Math[node.kind](evaluate(node.operands[0], x));
  }
}

const valuesOf = (nodes: readonly Expression[], x: Vector): number[] =>
  nodes.map((node) => evaluate(node, x));

function evaluateChain({ kind, operands, inverse }: Chain, x: Vector): number {
  let result = kind === "sum" ? 0 : 1;
  for (let i = 0; i < operands.length; i++) {
    const value = evaluate(operands[i], x);
    if (kind === "sum") result = inverse[i] ? result - value : result + value;
    else result = inverse[i] ? result / value : result * value;
  }
  return result;
}

/** The derivative by each variable that the expression holds. At a kink, that of one side. */
export function gradient(node: Expression, x: Vector): Map<number, number> {
  const slopes = new Map<number, number>();
  const descend = (part: Expression, weight: number): void => {
    if (part.kind === "number" || weight === 0) return;
    if (part.kind === "name") {
      slopes.set(part.index, (slopes.get(part.index) ?? 0) + weight);
      return;
    }
    partials(part, x).forEach((partial, i) => descend(part.operands[i], weight * partial));
  };
  descend(node, 1);
  return slopes;
}

/** The derivative of a node by each of its own operands. */
function partials(node: Extract<Expression, { operands: unknown }>, x: Vector): number[] {
  if (node.kind === "sum") return node.inverse.map((subtracted) => (subtracted ? -1 : 1));
  const values = valuesOf(node.operands, x);
  const [u, v] = values;
  switch (node.kind) {
    case "product":
      return productPartials(values, node.inverse);
    case "power":
      return [v === 0 ? 0 : v * u ** (v - 1), u > 0 ? u ** v * Math.log(u) : 0];
    case "min":
    case "max": {
      const chosen = argmin(node.kind === "min" ? values : values.map((value) => -value));
      return values.map((_, i) => (i === chosen ? 1 : 0));
    }
    case "sqrt":
      return [0.5 / Math.sqrt(u)];
    case "exp":
      return [Math.exp(u)];
    case "log":
      return [1 / u];
    case "abs":
      return [u < 0 ? -1 : 1];
    case "sin":
      return [Math.cos(u)];
    case "cos":
      return [-Math.sin(u)];
  }
}

/** From running products on either side, since dividing the whole by a factor fails at 0. */
function productPartials(values: Vector, inverse: readonly boolean[]): number[] {
  const factors = values.map((value, i) => (inverse[i] ? 1 / value : value));
  const result = factors.map((factor, i) => (inverse[i] ? -factor * factor : 1));
  let [before, after] = [1, 1];
  for (let i = 0, j = factors.length - 1; j >= 0; i++, j--) {
    result[i] *= before;
    result[j] *= after;
    before *= factors[i];
    after *= factors[j];
  }
  return result;
}
