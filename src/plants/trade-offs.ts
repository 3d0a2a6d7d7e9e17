// Plants with several objectives. A reading's `value` is the first of them.
import { distance, range, type Vector } from "../maths/vector.js";
import { hypervolume } from "./hypervolume.js";
import { gaussianNoise, lossesOf, numbered, worstOf, type Simulation } from "./plant.js";

export interface TradeOff extends Simulation {
  /** Feasible settings that cover the true front closely. Some of them may be off it. */
  cover(): Vector[];
}

/** The share of the true front's hypervolume that these settings miss, floored at 0.001. */
export function frontRegret(plant: TradeOff, settings: readonly Vector[]): number {
  const [found, possible] = [settings, plant.cover()].map((each) => {
    const losses = each.map((x) => lossesOf(plant.spec, plant.truth(x, 1)));
    return hypervolume(losses, worstOf(plant.spec));
  });
  return Math.max(1e-3, 1 - found / possible);
}

const spaced = (count: number, low = 0, high = 1): Vector =>
  range(count).map((k) => low + ((high - low) * k) / (count - 1));

/** Every way of taking one value from each list. */
const combinations = (lists: readonly Vector[]): Vector[] =>
  lists.reduce<Vector[]>(
    (heads, list) => heads.flatMap((head) => list.map((value) => [...head, value])),
    [[]],
  );

const CUT = [
  { name: "speed", min: 60, max: 300, start: 110, unit: "m/min" },
  { name: "feed", min: 0.05, max: 0.4, start: 0.22, unit: "mm" },
  { name: "depth", min: 0.5, max: 3, start: 1, unit: "mm" },
];

const lathe: TradeOff = {
  about: "A lathe's rate of cutting against the roughness that it leaves: two objectives",
  spec: {
    objectives: [
      { name: "rate", goal: "maximize", worst: 10, unit: "cm³/min" },
      { name: "roughness", goal: "minimize", worst: 5, unit: "µm" },
    ],
    budget: 40,
    parameters: CUT,
  },
  outputNoise: 0.05,
  truth([speed, feed, depth]) {
    const grooves = 32 * feed ** 2;
    const builtUpEdge = 2.5 * Math.exp(-((speed / 120) ** 2));
    const wear = (speed / 280) ** 6;
    const chatter = 0.06 * depth ** 4 * (0.5 + 3 * feed);
    const roughness = 0.2 + grooves + builtUpEdge + wear + chatter;
    return { value: speed * feed * depth, outputs: { roughness } };
  },
  noise: (rate, random) => rate * (1 + 0.02 * random.normal()),
  cover: () => combinations(CUT.map(({ min, max }) => spaced(45, min, max))),
};

/** Losses f1, f2 and so on, of interest below 1.1, over knobs from 0 to 1 that start at `start`. */
function textbook(
  about: string,
  start: Vector,
  losses: (x: Vector) => Vector,
): Omit<TradeOff, "cover"> {
  const names = losses(start).map((_, k) => `f${k + 1}`);
  return {
    about,
    spec: {
      objectives: names.map((name) => ({ name, goal: "minimize" as const, worst: 1.1 })),
      budget: 20 * names.length,
      parameters: numbered("x", start.length, (i) => ({ min: 0, max: 1, start: start[i] })),
    },
    outputNoise: 0.01,
    noise: gaussianNoise(0.01),
    truth(x: Vector) {
      const [value, ...others] = losses(x);
      return { value, outputs: Object.fromEntries(others.map((f, k) => [names[k + 1], f])) };
    },
  };
}

/** A front of this shape, whose settings lie along a curve through three knobs. */
function alongCurve(about: string, shape: (f1: number) => number): TradeOff {
  const curve = (u: number): Vector => [u, 0.25 + 0.5 * u ** 2, 0.7 - 0.3 * Math.sin(2 * u)];
  const losses = (x: Vector): Vector => {
    const astray = 2 * distance(x, curve(x[0])) ** 2;
    return [x[0] + astray, shape(x[0]) + astray];
  };
  return { ...textbook(about, [0.5, 0.7, 0.6], losses), cover: () => spaced(1000).map(curve) };
}

const rim = textbook("A front that lies along a curved hard rule", [0.2, 0.3, 0.3], ([a, b, c]) => [
  1 - a + (c - 0.6) ** 2,
  1 - b + (c - 0.6) ** 2,
]);

export const TRADE_OFFS: Readonly<Record<string, TradeOff>> = {
  lathe,
  convex: alongCurve("A front that bulges towards the ideal", (f1) => (1 - f1) ** 3),
  concave: alongCurve("A front that no weighted sum can reach", (f1) => 1 - f1 ** 2),
  broken: alongCurve(
    "A front in three pieces",
    (f1) => 0.9 - 0.75 * f1 + 0.13 * Math.cos(5 * Math.PI * f1),
  ),
  rim: {
    ...rim,
    spec: { ...rim.spec, constraints: ["x1^2 + x2^2 <= 0.81"] },
    cover: () =>
      spaced(1000, 0, Math.PI / 2).map((a) => [0.8999 * Math.cos(a), 0.8999 * Math.sin(a), 0.6]),
  },
  triple: {
    ...textbook("Three objectives, on an eighth of a sphere", [0.5, 0.5, 0.8, 0.2], (x) => {
      const [up, round] = x.map((share) => (share * Math.PI) / 2);
      const radius = 1 + 2 * distance(x.slice(2), [0.4, 0.55]) ** 2;
      const level = radius * Math.cos(up);
      return [level * Math.cos(round), level * Math.sin(round), radius * Math.sin(up)];
    }),
    cover: () => combinations([spaced(60), spaced(60), [0.4], [0.55]]),
  },
};
