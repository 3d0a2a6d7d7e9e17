import { range, type Vector } from "../../../maths/vector.js";
import type { Prediction } from "../../questions.js";
import { firstOutput } from "../data/outcomes.js";
import type { Objective } from "../objective/objective.js";
import { Pairs } from "../surrogate/kernels/pairs.js";

/** A block's posteriors are kept until it is done with, so a long list is taken in parts. */
const BLOCK = 256;
/** A prediction is a guess beyond this many length scales from any reading, or with this share of their range as its error. */
const GUESS = { distance: 1, stderr: 0.2 };

export function predictionsAt(objective: Objective, settings: readonly Vector[]): Prediction[] {
  return range(Math.ceil(settings.length / BLOCK)).flatMap((k) =>
    blockAt(objective, settings.slice(k * BLOCK, (k + 1) * BLOCK)),
  );
}

function blockAt({ model, gate }: Objective, settings: readonly Vector[]): Prediction[] {
  const { problem, surrogates } = model;
  const forecast = model.at(settings);
  const process = surrogates[0].process!;
  const n = process.located.count;
  const { squared } = new Pairs(forecast.of(process).located, process.located, "all");
  return settings.map((x, i) => {
    const expected = surrogates.map((_, o) => forecast.expected(o, i));
    const { value, stderr } = expected[0]!;
    const isFar = squared.subarray(i * n, (i + 1) * n).every((each) => each > GUESS.distance ** 2);
    return {
      value,
      stderr,
      outputs: expected.slice(firstOutput(problem)),
      feasible: problem.space.allows(x),
      ...(gate.safeSet && { safe: gate.safeSet.contains(forecast, i) }),
      guess: isFar || stderr > GUESS.stderr * surrogates[0].span,
    };
  });
}
