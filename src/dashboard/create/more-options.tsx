import type { JSX } from "preact";
import type { MethodName } from "../../methods/table.js";
import { Field } from "../parts/field.js";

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
    <details>
      <summary>Other outputs, soft limits and method</summary>
      <div class="fields">
        <Field
          name="outputs"
          label="Other outputs"
          rows={2}
          placeholder="such as impurity"
          hint="What else you measure with each reading, one name a line."
        />
        <Field
          name="softConstraints"
          label="Soft limits"
          rows={2}
          placeholder="such as impurity <= 0.08"
          hint="The answer keeps these, but the search may break them."
        />
      </div>
      <div class="fields">
        <Field name="track" label="The best setting" options={TRACKING} />
        <Field name="method.name" label="Method" options={METHODS} />
        <Field name="seed" label="Seed" placeholder="random" />
      </div>
    </details>
  );
}
