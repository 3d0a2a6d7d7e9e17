import type { Plant } from "./plant.js";

export const amplifier: Plant = {
  about: "A laser amplifier's power, while its crystal must stay below 70 °C at every point",
  spec: {
    goal: "maximize",
    budget: 60,
    parameters: [
      { name: "pump", min: 10, max: 60, start: 22, unit: "A" },
      { name: "spot", min: 0.3, max: 1.5, start: 1.1, unit: "mm" },
      { name: "diode", min: 15, max: 35, start: 21, unit: "°C" },
    ],
    outputs: ["crystal"],
    safeConstraints: ["crystal <= 70"],
  },
  optimum: [46.9719, 0.91204, 24.3027],
  price: 1,
  outputNoise: 0.3,
  truth([amperes, spot, diode]) {
    // The diode's temperature and its current both move its wavelength across the absorption line.
    const detuning = (diode + 0.1 * amperes - 29) / 7;
    const absorbed = (1.1 * (amperes - 8)) / (1 + detuning ** 2);
    const overlap = ((2 * 0.7 * spot) / (0.7 ** 2 + spot ** 2)) ** 2;
    const heating = (absorbed * (1.3 - 0.5 * overlap)) / spot + 0.004 * amperes ** 2;
    return { value: 0.45 * absorbed * overlap, outputs: { crystal: 22 + heating } };
  },
  noise: (watts, random) => watts * (1 + 0.01 * random.normal()),
};
