// The answers to `show`'s questions, as lines of text.
import type { Analysis, FrontPoint, MixedSettings, Prediction, Stop } from "../../client/index.js";
import { brief } from "../../words.js";
import { expectedValue, table } from "../print.js";

export function describeAnalysis({ slices, tolerances, crossValidation }: Analysis): string[] {
  const rows = slices.map(({ parameter, points }) => {
    const band = tolerances.find((tolerance) => tolerance.parameter === parameter);
    if (band) return [parameter, `${brief(band.low)} to ${brief(band.high)}`];
    const choices = points.filter(({ at }) => typeof at === "string");
    return [
      parameter,
      choices.map((each) => `${each.at} ${expectedValue(each)}`).join(", ") || "-",
    ];
  });
  const near = crossValidation.filter(
    ({ measured, predicted, stderr }) => Math.abs(measured - predicted) <= 2 * stderr,
  );
  return [
    ...table([["KNOB", "KEEPS NINE TENTHS OF THE GAIN"], ...rows]),
    "",
    `${near.length} of ${crossValidation.length} readings lie within two standard errors of ` +
      "what the others predict.",
  ];
}

export function describeFront({ front }: { front: FrontPoint<MixedSettings>[] }): string[] {
  if (front.length === 0) return ["No setting is on the front yet."];
  const outputs = [...new Set(front.flatMap((each) => Object.keys(each.outputs)))];
  const knobs = Object.keys(front[0].x);
  const rows = front.map((each) => [
    ...outputs.map((name) => expectedValue(each.outputs[name] ?? {})),
    ...knobs.map((name) => String(each.x[name])),
  ]);
  return table([[...outputs, ...knobs], ...rows]);
}

export function describeRoute({ stops }: { stops: Stop<MixedSettings>[] }): string[] {
  const rows = stops.map(({ x }, i) => [i + 1, ...Object.values(x)].map(String));
  return table([["STOP", ...Object.keys(stops[0].x)], ...rows]);
}

export function describePrediction({ predictions }: { predictions: Prediction[] }): string[] {
  const [{ outputs = {}, feasible, safe, guess, ...expected }] = predictions;
  return [
    ...table([
      ["Reading", expectedValue(expected)],
      ...Object.entries(outputs).map(([name, output]) => [name, expectedValue(output)]),
    ]),
    ...(guess ? ["This is a guess: no reading is near."] : []),
    ...(feasible ? [] : ["This setting breaks a hard rule."]),
    ...(safe === false ? ["This setting is not known to keep the safe limits."] : []),
  ];
}
