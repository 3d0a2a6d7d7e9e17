import { clamp, type Vector } from "../maths/vector.js";
import type { Plant } from "./plant.js";

const STEP_SECONDS = 0.05;
const DELAY_STEPS = 12;

/** Time-weighted error after a step in the set point, for two lags and a dead time under PID control. */
function stepError([gain, integralTime, derivativeTime]: Vector): number {
  const drives = new Array<number>(DELAY_STEPS).fill(0);
  let [heater, reading, integral, rate, total] = [0, 0, 0, 0, 0];
  for (let k = 0; k < 600; k++) {
    const error = 1 - reading;
    integral += (error * STEP_SECONDS) / integralTime;
    drives.push(clamp(gain * (error + integral - derivativeTime * rate), -10, 10));
    heater += ((drives[k] - heater) * STEP_SECONDS) / 1;
    rate = (heater - reading) / 3;
    reading += rate * STEP_SECONDS;
    total += k * STEP_SECONDS * Math.abs(error) * STEP_SECONDS;
  }
  return total;
}

export const pid: Plant = {
  about: "The three gains of a PID loop; part of the range makes it ring, at a huge cost",
  spec: {
    goal: "minimize",
    budget: 60,
    parameters: [
      { name: "gain", min: 0.2, max: 20, start: 1, scale: "log" },
      { name: "integralTime", min: 0.5, max: 30, start: 6, scale: "log", unit: "s" },
      { name: "derivativeTime", min: 0, max: 2, start: 0.2, unit: "s" },
    ],
  },
  optimum: [4.4546, 7.2174, 0.76047],
  truth: (x) => ({ value: stepError(x) }),
  noise: (error, random) => error * (1 + 0.03 * random.normal()),
};
