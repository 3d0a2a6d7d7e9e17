import { Random } from "../../src/maths/random.js";
import { range } from "../../src/maths/vector.js";
import { breach, valueOf } from "./checker.js";

const short = (value, digits = 3) => Number(value.toPrecision(digits));

export const widthOf = ({ min, max, values }) =>
  (values ? Math.max(...values) - Math.min(...values) : max - min) || 1;

/** Some look like numbers, formulas, keywords or nothing. */
const CHOICES = ["THF", "DMF", "1", "0", "None", "=A", "1,4-dioxane", "if", "2,2'-bipy", "Et₃N"];

/** A spec in the making. Each rule is laid so that it keeps one point, the witness. */
class Draft {
  parameters = [];
  constraints = [];
  witness = [];

  constructor(readonly random) {}

  between(low, high) {
    return low + (high - low) * this.random.uniform();
  }

  add(parameter, value) {
    const knob = { name: `x${this.parameters.length}`, ...parameter };
    this.parameters.push(knob);
    this.witness.push(value);
    return knob;
  }

  /** From `fewest` to `most` new knobs, each made by one of the named makers. */
  knobs(fewest, most, ...makers) {
    const count = fewest + this.random.below(most - fewest + 1);
    return range(count).map(() => this[this.random.pick(makers)]());
  }

  plain(width = short(this.between(1, 10)), offset = this.between(-1, 1)) {
    const min = short(offset * width, 6);
    const max = short(min + width, 9);
    return this.add({ min, max }, short(min + width * this.between(0.1, 0.9), 10));
  }

  anySize() {
    return this.plain(short(this.random.logUniform(1e-9, 1e9)), this.random.pick([0, -0.5, 1000]));
  }

  log() {
    const min = short(this.random.logUniform(1e-6, 10));
    const max = short(min * this.random.logUniform(5, 1e4));
    return this.add({ min, max, scale: "log" }, short(min * (max / min) ** this.between(0.2, 0.9)));
  }

  grid(step = this.random.pick([0.1, 0.01, 0.25, 0.003, 2.5])) {
    const steps = this.random.pick([4, 10, 30, 200]);
    const min = short(step * this.random.pick([0, 1, -3, 70]), 10);
    const at = (k) => Number((min + k * step).toFixed(6)) + 0;
    return this.add({ min, max: at(steps), step }, at(1 + this.random.below(steps - 1)));
  }

  integer() {
    return this.grid(1);
  }

  logGrid() {
    return this.add({ min: 1, max: 500, step: 1, scale: "log" }, 2 + this.random.below(100));
  }

  held() {
    const value = short(this.between(-5, 5));
    return this.add({ min: value, max: value }, value);
  }

  choice() {
    const choices = this.random.shuffled(CHOICES).slice(0, 2 + this.random.below(5));
    return this.add({ choices }, this.random.below(choices.length));
  }

  described() {
    const knob = this.choice();
    const describe = (name) => [name, [short(this.between(0, 80)), short(this.random.normal())]];
    knob.descriptors = Object.fromEntries(knob.choices.map(describe));
    return knob;
  }

  listed() {
    const drawn = range(3 + this.random.below(8)).map(() => short(this.random.logUniform(1, 100)));
    const values = [...new Set(drawn)];
    const scale = this.random.pick(["linear", "log"]);
    return this.add({ values, scale }, this.random.pick(values));
  }

  angle() {
    return this.add({ min: 0, max: 360, periodic: true }, short(this.between(30, 330)));
  }

  /** A test of a choice, which passes at the witness or not, as asked. */
  test(knob, passes) {
    const own = knob.choices[this.witness[this.parameters.indexOf(knob)]];
    const named = this.random.pick(knob.choices);
    return `${knob.name} ${(named === own) === passes ? "==" : "!="} "${named}"`;
  }

  /** A condition on some choices. One that is not met at the witness fails by its first test. */
  condition(choices, isMet) {
    const passes = (k) => isMet || (k > 0 && this.random.sign() > 0);
    const tests = this.some(choices, 1).slice(0, 2);
    return tests.map((knob, k) => this.test(knob, passes(k))).join(" and ");
  }

  /** Puts the last rule under a condition. */
  only(choices, isMet) {
    this.constraints.push(`${this.constraints.pop()} if ${this.condition(choices, isMet)}`);
  }

  /** Forbids a combination of choices that is not the witness's. */
  forbid(choices) {
    const [first, ...others] = this.random.shuffled(choices);
    const isMet = this.random.sign() > 0;
    this.constraints.push(this.test(first, isMet || this.random.sign() > 0));
    this.only(others, isMet);
  }

  /** A knob as a term that ranges over about 1, and is `at` at the witness. */
  term(knob, at = 0) {
    const width = widthOf(knob);
    const origin = short(this.value(knob.name) - at * width, 10);
    return `((${knob.name} - ${origin})/${short(width)})`;
  }

  some(knobs, fewest = 2) {
    const count = fewest + this.random.below(Math.max(1, knobs.length - fewest + 1));
    return this.random.shuffled(knobs).slice(0, count);
  }

  linear(knobs) {
    const weight = (knob) => (this.random.sign() * this.between(0.3, 2)) / widthOf(knob);
    return knobs.map((knob) => `${short(weight(knob))}*${knob.name}`).join(" + ");
  }

  squares(knobs) {
    return knobs.map((knob) => `${this.term(knob, this.between(-0.3, 0.3))}^2`).join(" + ");
  }

  value(expression) {
    return valueOf(expression, this.parameters, this.witness);
  }

  atMost(expression, slack = this.between(0.02, 0.4)) {
    this.constraints.push(`${expression} <= ${this.value(expression) + slack}`);
  }

  atLeast(expression, slack = this.between(0.02, 0.4)) {
    this.constraints.push(`${expression} >= ${this.value(expression) - slack}`);
  }

  band(expression, slack) {
    const value = this.value(expression);
    this.constraints.push(`${value - slack} <= ${expression} <= ${value + slack}`);
  }

  equal(expression) {
    this.constraints.push(`${expression} == ${short(this.value(expression), 14)}`);
  }

  repeat(most, lay) {
    range(1 + this.random.below(most)).forEach(lay);
  }
}

const total = (knobs) => knobs.map(({ name }) => name).join(" + ");

const KINDS = {
  box: (d) => d.knobs(1, 8, "plain", "anySize", "log", "grid", "integer", "logGrid"),
  polytope(d) {
    const knobs = d.knobs(2, 8, "plain");
    d.repeat(10, () => d.atMost(d.linear(d.some(knobs))));
  },
  unbounded(d) {
    const knobs = d.knobs(2, 5, "plain");
    d.repeat(4, () => d.atMost(d.linear(d.some(knobs))));
    for (const knob of knobs) for (const side of d.some(["min", "max"], 0)) delete knob[side];
  },
  curved(d) {
    const knobs = d.knobs(2, 6, "plain");
    d.repeat(3, () => d.atMost(d.squares(d.some(knobs)), d.between(0.01, 0.1)));
    d.atMost(`exp(${d.term(knobs[0])}) + ${d.linear(knobs.slice(1))}`);
  },
  kinked(d) {
    const knobs = d.knobs(2, 7, "plain");
    const terms = () => d.some(knobs).map((knob) => d.term(knob, d.between(-0.2, 0.2)));
    d.atMost(`abs(${terms().join(") + abs(")})`);
    d.atMost(`${d.random.pick(["max", "min"])}(${terms().join(", ")})`);
    d.atLeast(`abs(${terms().join(" - ")})`, 0.02);
  },
  domain(d) {
    const [a, b, c] = d.knobs(3, 4, "plain").map((knob) => d.term(knob, d.between(0.05, 0.4)));
    d.atMost(`sqrt(${a}) + ${b}`);
    d.random.pick([d.atLeast, d.atMost]).call(d, `log(${b}) + ${c}^1.5`);
  },
  nonConvex(d) {
    const knobs = d.knobs(2, 5, "plain");
    d.repeat(3, () => d.atLeast(d.squares(d.some(knobs)), 0.005));
    const [a, b] = knobs.map((knob) => d.term(knob, 0.3));
    d.atMost(d.random.pick([`${a}*${b}`, `${b} - 0.2*sin(9*${a})`]), 0.05);
  },
  thin(d) {
    const knobs = d.knobs(2, 6, "plain");
    const expression = d.random.pick([d.linear, d.squares]).call(d, d.some(knobs));
    d.band(expression, d.random.logUniform(1e-8, 1e-2));
  },
  wedge(d) {
    const knobs = d.knobs(2, 5, "plain");
    const [side, angle] = [d.linear(knobs.slice(1)), short(d.random.logUniform(1e-6, 0.1))];
    d.atMost(`${side} - ${angle}*${d.term(knobs[0])}`, angle / 20);
    d.atLeast(`${side} + ${angle}*${d.term(knobs[0])}`, angle / 20);
  },
  degenerate(d) {
    const knobs = d.knobs(3, 6, "plain");
    d.band(d.linear(d.some(knobs)), 0);
    // More walls through the witness than there are knobs, all open towards the first knob's min.
    const lean = `${d.term(knobs[0])} + 0.2*`;
    d.repeat(9, () => d.atMost(`${lean}(${d.linear(d.some(knobs.slice(1)))})`, 0));
  },
  redundant(d) {
    const knobs = d.knobs(3, 6, "plain");
    const [wall, plane] = [d.linear(d.some(knobs)), d.linear(knobs)];
    for (const factor of [1, 1, 3, 1e6]) d.atMost(`${factor}*(${wall})`, factor * 0.1);
    d.constraints.push(`${knobs[0].name} <= ${knobs[0].max}`, "1 <= 2");
    if (d.random.sign() > 0) for (const copy of [plane, plane, `2*(${plane})`]) d.equal(copy);
  },
  grids(d) {
    const knobs = d.knobs(2, 6, "grid", "integer", "logGrid", "plain");
    d.repeat(3, () => d.atMost(d.random.pick([d.linear, d.squares]).call(d, d.some(knobs))));
  },
  equalities(d) {
    const knobs = d.knobs(4, 8, "plain", "plain", "log", "anySize");
    d.repeat(2, () => d.equal(d.linear(d.some(knobs))));
    d.atMost(d.random.pick([d.linear, d.squares]).call(d, d.some(knobs)));
  },
  integerTotals(d) {
    const knobs = d.knobs(4, 9, "integer");
    d.equal(total(knobs));
    const weighted = d.some(knobs, 3).map(({ name }) => `${1 + d.random.below(5)}*${name}`);
    if (d.random.sign() > 0) d.equal(weighted.join(" + "));
  },
  decimalTotals(d) {
    const step = d.random.pick([0.1, 0.01, 0.05]);
    const knobs = range(3 + d.random.below(4)).map(() => d.grid(step));
    d.equal(total([...knobs, ...d.knobs(0, 1, "plain")]));
  },
  logs(d) {
    const knobs = d.knobs(2, 5, "log", "log", "plain");
    d.atMost(d.linear(knobs));
    const product = `${knobs[0].name}*${knobs[1].name}`;
    d.atMost(product, Math.abs(d.value(product)));
  },
  magnitudes(d) {
    const knobs = d.knobs(2, 6, "anySize");
    d.repeat(4, () => d.atMost(d.random.pick([d.linear, d.squares]).call(d, d.some(knobs))));
  },
  held(d) {
    const knobs = [...d.knobs(1, 2, "held"), ...d.knobs(2, 4, "plain", "grid")];
    d.atMost(knobs[0].name, 0);
    d.repeat(3, () => d.atMost(d.linear(d.some(knobs))));
  },
  pairings(d) {
    const choices = d.knobs(2, 5, "choice", "described");
    d.knobs(0, 2, "listed", "integer");
    d.repeat(8, () => d.forbid(choices));
  },
  conditional(d) {
    const knobs = d.knobs(2, 4, "plain", "plain", "grid", "log");
    const choices = d.knobs(2, 3, "choice");
    d.atMost(d.linear(knobs));
    d.forbid(choices);
    d.repeat(5, () => {
      const isMet = d.random.sign() > 0;
      // Other choices may be left with other numbers than the witness's, or with none.
      const slack = isMet ? undefined : d.between(-0.8, 0.2);
      d.atMost(d.random.pick([d.linear, d.squares]).call(d, d.some(knobs, 1)), slack);
      d.only(choices, isMet);
    });
  },
  conditionalTotals(d) {
    const knobs = d.knobs(3, 5, d.random.pick(["plain", "integer"]));
    const choices = d.knobs(1, 2, "choice");
    for (const isMet of [true, false]) {
      d.equal(total(d.some(knobs)));
      d.only(choices, isMet);
    }
  },
  listed(d) {
    const knobs = [...d.knobs(1, 3, "listed"), ...d.knobs(1, 2, "plain", "grid", "listed")];
    d.repeat(3, () => d.atMost(d.random.pick([d.linear, d.squares]).call(d, d.some(knobs))));
    if (d.random.sign() > 0) d.equal(total([knobs[0], d.plain(100)]));
  },
  plate(d) {
    const knobs = [d.angle(), ...d.knobs(1, 3, "plain", "listed")];
    const choices = d.knobs(1, 2, "choice");
    d.random.pick([knobs[1], choices[0]]).perBatch = true;
    d.atMost(d.linear(knobs));
    d.atMost(d.linear(d.some(knobs, 1)), -0.1);
    d.only(choices, false);
  },
  context(d) {
    const knobs = d.knobs(2, 3, "plain", "listed", "angle");
    d.atMost(d.linear(knobs));
    for (const knob of d.knobs(1, 2, "plain", "choice")) knob.context = true;
  },
};

export const SET_KINDS = Object.keys(KINDS);

/**
 * A seeded spec of the given kind, and a witness: a point that shows it to be feasible.
 * `start` makes the witness the start; `maxMove` limits the moves of most knobs.
 */
export function randomSet(kind, seed, { start = false, maxMove = false } = {}) {
  const draft = new Draft(new Random(seed, SET_KINDS.indexOf(kind)));
  KINDS[kind](draft);
  const { parameters, constraints, witness, random } = draft;
  for (const [i, knob] of parameters.entries()) {
    if (start) knob.start = knob.choices?.[witness[i]] ?? witness[i];
    if (!maxMove || knob.choices || knob.context || (i > 0 && random.uniform() < 0.3)) continue;
    const move = widthOf(knob) * draft.between(0.03, 0.3);
    const sorted = knob.values?.toSorted((a, b) => a - b) ?? [];
    const gaps = sorted.slice(1).map((value, k) => 1.1 * (value - sorted[k]));
    knob.maxMove = short(Math.max(move, knob.step ?? 0, ...gaps), 2);
  }
  const spec = { parameters, constraints };
  const fault = breach(spec, witness);
  if (fault) throw new Error(`The witness of ${kind} ${seed} is not feasible: ${fault}`);
  return { spec, witness };
}
