import type { JSX } from "preact";
import type { Predictions } from "../../schemas/replies.js";
import { expectedLine } from "../session/expected.js";
import type { Quantity } from "../session/quantities.js";

export type Prediction = Predictions["predictions"][0];

/** What keeps a prediction from being taken at its face, by the name of the pattern that shows it. */
export const CAVEATS = {
  forbidden: { words: "Forbidden", holds: ({ feasible }: Prediction) => !feasible },
  unsafe: {
    words: "Not known to be safe",
    holds: ({ feasible, safe }: Prediction) => feasible && safe === false,
  },
  guess: { words: "A guess", holds: ({ feasible, guess }: Prediction) => feasible && guess },
};

export function Caveats({ prediction }: { prediction: Prediction }): JSX.Element {
  return (
    <>
      {Object.values(CAVEATS).map(
        ({ words, holds }) => holds(prediction) && <span class="tag">{words.toLowerCase()}</span>,
      )}
    </>
  );
}

export function PredictionTip(props: {
  quantity: Quantity;
  prediction: Prediction;
  where: string;
}): JSX.Element {
  const { quantity, prediction, where } = props;
  const expected = quantity.expected(prediction);
  return (
    <>
      <p>
        Expected <strong>{expected && expectedLine(expected, quantity.unit)}</strong>{" "}
        <Caveats prediction={prediction} />
      </p>
      <p>{where}</p>
    </>
  );
}
