import type { Vector } from "../../maths/vector.js";
import { passes, type Conditional, type Expression, type FunctionName } from "./tree.js";

type Operation = "+" | "-" | "*" | "/" | "^" | "negate" | FunctionName;

/** One operation on the values in slots `a` and `b`. One that takes a single value ignores `b`. */
interface Step {
  readonly operation: Operation;
  readonly a: number;
  readonly b: number;
  readonly result: number;
}

/** An expression laid out flat, so that its value and all its derivatives take one pass each. */
export class Tape {
  private readonly steps: Step[] = [];
  private readonly values: number[] = [];
  private readonly slotByVariable = new Map<number, number>();
  private readonly inputs: readonly number[];
  private readonly output: number;
  private readonly condition?: Conditional;
  private weights?: Float64Array;
  readonly variables: readonly number[];

  constructor(expression: Expression) {
    if (expression.kind === "when") this.condition = expression;
    this.output = this.record(expression);
    this.variables = [...this.slotByVariable.keys()];
    this.inputs = [...this.slotByVariable.values()];
  }

  get length(): number {
    return this.steps.length;
  }

  /** In double precision, in the order written. */
  valueAt(x: Vector): number {
    const { values, inputs, variables, condition } = this;
    if (condition && !passes(condition.tests, x)) return condition.otherwise;
    for (let k = 0; k < inputs.length; k++) values[inputs[k]] = x[variables[k]];
    for (const { operation, a, b, result } of this.steps) {
      values[result] = apply(operation, values[a], values[b]);
    }
    return values[this.output];
  }

  /** The derivative by each of `variables`. At a kink, that of one side. */
  slopesAt(x: Vector): number[] {
    if (this.condition && !passes(this.condition.tests, x)) return this.inputs.map(() => 0);
    this.valueAt(x);
    const { values, steps } = this;
    const weights = (this.weights ??= new Float64Array(values.length)).fill(0);
    weights[this.output] = 1;
    for (let k = steps.length - 1; k >= 0; k--) {
      const { operation, a, b, result } = steps[k];
      const weight = weights[result];
      if (weight === 0) continue;
      weights[a] += weight * byFirst(operation, values[a], values[b], values[result]);
      const second = bySecond(operation, values[a], values[b], values[result]);
      if (second !== 0) weights[b] += weight * second;
    }
    return this.inputs.map((slot) => weights[slot]);
  }

  /** Gives the slot that will hold the node's value. */
  private record(node: Expression): number {
    if (node.kind === "number") return this.values.push(node.value) - 1;
    if (node.kind === "name") {
      const slot = this.slotByVariable.get(node.index) ?? this.values.push(NaN) - 1;
      this.slotByVariable.set(node.index, slot);
      return slot;
    }
    const slots = node.operands.map((operand) => this.record(operand));
    if (node.kind === "when") return slots[0];
    if (node.kind === "sum" || node.kind === "product") {
      const [direct, inverted]: Operation[] = node.kind === "sum" ? ["+", "-"] : ["*", "/"];
      if (node.inverse[0]) slots[0] = this.append("negate", slots[0]);
      return slots.reduce((a, b, k) => this.append(node.inverse[k] ? inverted : direct, a, b));
    }
    const operation = node.kind === "power" ? "^" : node.kind;
    if (slots.length === 1) return this.append(operation, slots[0]);
    return slots.reduce((a, b) => this.append(operation, a, b));
  }

  private append(operation: Operation, a: number, b = a): number {
    const result = this.values.push(NaN) - 1;
    this.steps.push({ operation, a, b, result });
    return result;
  }
}

function apply(operation: Operation, a: number, b: number): number {
  switch (operation) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return a / b;
    case "^":
      return a ** b;
    case "negate":
      return -a;
    case "min":
    case "max":
      return Math[operation](a, b);
    default:
      return Math[operation](a);
  }
}

function byFirst(operation: Operation, a: number, b: number, result: number): number {
  switch (operation) {
    case "+":
    case "-":
      return 1;
    case "*":
      return b;
    case "/":
      return 1 / b;
    case "^":
      return b === 0 ? 0 : b * a ** (b - 1);
    case "negate":
      return -1;
    case "min":
    case "max":
      return result === a ? 1 : 0;
    case "sqrt":
      return 0.5 / result;
    case "exp":
      return result;
    case "log":
      return 1 / a;
    case "abs":
      return a < 0 ? -1 : 1;
    case "sin":
      return Math.cos(a);
    case "cos":
      return -Math.sin(a);
  }
}

function bySecond(operation: Operation, a: number, b: number, result: number): number {
  switch (operation) {
    case "+":
      return 1;
    case "-":
      return -1;
    case "*":
      return a;
    case "/":
      return -result / b;
    case "^":
      return a > 0 ? result * Math.log(a) : 0;
    case "min":
    case "max":
      return result === a ? 0 : 1;
    default:
      return 0;
  }
}
