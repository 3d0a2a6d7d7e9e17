import type { JSX } from "preact";
import type { MethodName } from "../../methods/table.js";
import { Field } from "../parts/field.js";
import { LimitFields, PaceFields } from "./plan-fields.js";

const METHODS: Record<MethodName, string> = {
  auto: "auto (recommended)",
  spsa: "spsa",
  fdsa: "fdsa",
  penalty: "penalty",
  "fixed-gain": "fixed-gain",
  truncated: "truncated",
  discrete: "discrete",
  allocation: "allocation",
  "second-order": "second-order",
};

const TRACKING = { false: "Stays put: settle on it", true: "Moves: keep following it" };

export function MoreOptions(): JSX.Element {
  return (
    <>
      <details>
        <summary>Other outputs, and limits on what is measured</summary>
        <Field
          name="outputs"
          label="Other outputs"
          rows={2}
          placeholder="such as impurity"
          hint="What else you measure with each reading, one name a line. Limits may name these."
        />
        <LimitFields />
      </details>
      <details>
        <summary>Batches, stopping, noise and method</summary>
        <PaceFields />
        <div class="fields">
          <Field name="noise" label="Noise of one reading" placeholder="found from the readings" />
          <Field name="track" label="The best setting" options={TRACKING} />
          <Field name="method.name" label="Method" options={METHODS} />
          <Field name="seed" label="Seed" placeholder="random" />
        </div>
      </details>
    </>
  );
}
