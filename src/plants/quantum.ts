import { range, type Vector } from "../maths/vector.js";
import { gaussianNoise, numbered, type Plant } from "./plant.js";

const QUBITS = 4;
const LAYERS = 2;
const STATES = range(2 ** QUBITS);

const bit = (state: number, qubit: number): number => (state >> qubit) & 1;

/** Real amplitudes after layers of Y rotations, with a chain of controlled-Z gates between them. */
function prepared(angles: Vector): number[] {
  let amplitudes = STATES.map((state): number => (state === 0 ? 1 : 0));
  angles.forEach((angle, k) => {
    const qubit = k % QUBITS;
    if (k > 0 && qubit === 0) {
      const flips = (state: number): number =>
        range(QUBITS - 1).filter((q) => bit(state, q) && bit(state, q + 1)).length;
      amplitudes = amplitudes.map((amplitude, state) => amplitude * (-1) ** flips(state));
    }
    const [cos, sin] = [Math.cos(angle / 2), Math.sin(angle / 2)];
    const before = amplitudes;
    amplitudes = STATES.map(
      (s) => cos * before[s] + (bit(s, qubit) ? sin : -sin) * before[s ^ (1 << qubit)],
    );
  });
  return amplitudes;
}

/** The energy of an Ising chain in a transverse field. */
function energy(amplitudes: Vector): number {
  let total = 0;
  for (const state of STATES) {
    for (const q of range(QUBITS)) {
      total -= amplitudes[state] * amplitudes[state ^ (1 << q)];
      if (q > 0) total -= amplitudes[state] ** 2 * (bit(state, q) === bit(state, q - 1) ? 1 : -1);
    }
  }
  return total;
}

export const circuit: Plant = {
  about: "Eight angles of a quantum circuit, set for the lowest energy under shot noise",
  spec: {
    goal: "minimize",
    budget: 300,
    parameters: numbered("angle", QUBITS * LAYERS, (i) => ({
      min: -3.1416,
      max: 3.1416,
      start: 0.9 * Math.cos(2 * i + 1),
      unit: "rad",
    })),
  },
  optimum: [-2.4964, -2.5954, 2.5373, 2.7558, -1.4793, -2.6387, -1.7268, -2.3786],
  truth: (x) => ({ value: energy(prepared(x)) }),
  noise: gaussianNoise(0.06),
};
