// No choice in `auto` was made by looking at these plants, so they show how it does on new ones.
import { dot, minus, range, sum, type Vector } from "../maths/vector.js";
import { gaussianNoise, numbered, type Plant } from "./plant.js";

export const fermenter: Plant = {
  about: "Growth in a fermenter, which falls steeply past the best temperature and feed",
  spec: {
    goal: "maximize",
    budget: 70,
    parameters: [
      { name: "temperature", min: 20, max: 44, start: 26, unit: "°C" },
      { name: "pH", min: 4.5, max: 8.5, start: 7.5, step: 0.05 },
      { name: "sugar", min: 0.5, max: 100, start: 3, scale: "log", unit: "g/L" },
      { name: "stirring", min: 100, max: 900, start: 300, step: 10, unit: "rpm" },
    ],
  },
  optimum: [37.028, 6.4, 13.416, 560],
  truth([celsius, ph, sugar, rpm]) {
    const warmth = ((celsius - 8) * (1 - Math.exp(0.3 * (celsius - 45)))) ** 2 / 700;
    const acidity = 1 / (1 + 10 ** (5.2 - ph) + 10 ** (ph - 7.6));
    const food = sugar / (2 + sugar + sugar ** 2 / 90);
    const oxygen = 1 / (1 + (60 * celsius * food) / rpm ** 1.3);
    return { value: 100 * warmth * acidity * food * oxygen * Math.exp(-((rpm / 1100) ** 3)) };
  },
  noise: (growth, random) => growth * (1 + 0.04 * random.normal()) + 0.3 * random.normal(),
};

export const gate: Plant = {
  about:
    "The error of a qubit's flip, from 2,000 shots, by its pulse's height, length and detuning",
  spec: {
    goal: "minimize",
    budget: 80,
    parameters: [
      { name: "amplitude", min: 5, max: 40, start: 10, unit: "MHz" },
      { name: "length", min: 10, max: 60, start: 20, unit: "ns" },
      { name: "detuning", min: -15, max: 15, start: -4, unit: "MHz" },
    ],
  },
  optimum: [17.09, 28.967, 3.9736],
  truth([amplitude, length, detuning]) {
    const rate = Math.hypot(amplitude, detuning - 3 - amplitude ** 2 / 300);
    const flipped = (amplitude / rate) ** 2 * Math.sin((Math.PI * rate * length) / 1000) ** 2;
    return { value: 1 - flipped * Math.exp(-length / 600 - (amplitude / 110) ** 2) };
  },
  noise: (error, random) => error + Math.sqrt((error * (1 - error)) / 2000) * random.normal(),
};

const DISPERSION = [0.9, -1.1, 0.5, 0.7, -0.4, 0.3];
const FREQUENCIES = range(21).map((k) => k / 10 - 1);

export const compressor: Plant = {
  about: "Six terms of a pulse shaper's phase, set for the brightest second harmonic",
  spec: {
    goal: "maximize",
    budget: 150,
    parameters: numbered("term", 6, () => ({ min: -2, max: 2, start: 0, unit: "rad" })),
  },
  optimum: DISPERSION,
  truth(x) {
    const error = minus(x, DISPERSION);
    const phases = FREQUENCIES.map((f) =>
      dot(
        error,
        error.map((_, n) => Math.cos((n + 2) * Math.acos(f))),
      ),
    );
    const spectrum = FREQUENCIES.map((f) => Math.exp(-f * f));
    const field = [Math.cos, Math.sin].map(
      (part) => dot(spectrum, phases.map(part)) / sum(spectrum),
    );
    return { value: dot(field, field) };
  },
  noise: (signal, random) => signal * (1 + 0.03 * random.normal()) + 0.005 * random.normal(),
};

const ARRIVALS: Vector = [1.2, 0.6, 2.9, 1.8, 4.1, 0.9, 2.2];
const desks = numbered("desk", ARRIVALS.length, () => ({ min: 1, max: 15, step: 1, start: 5 }));

/** Erlang's chance that a call finds every line busy. */
const blocked = (load: number, lines: number): number =>
  range(lines).reduce((chance, n) => (load * chance) / (n + 1 + load * chance), 1);

export const staffing: Plant = {
  about: "Thirty-five lines shared among seven desks, to turn the fewest calls away",
  spec: {
    goal: "minimize",
    budget: 120,
    parameters: desks,
    constraints: [`${desks.map(({ name }) => name).join(" + ")} == 35`],
  },
  optimum: [4, 2, 7, 5, 9, 3, 5],
  truth: (x) => ({ value: sum(ARRIVALS.map((load, i) => load * blocked(load, x[i]))) }),
  noise: gaussianNoise(0.04),
};
