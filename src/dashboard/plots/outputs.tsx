import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Measurement, Overview, SoftStatus } from "../../schemas/replies.js";
import { compileRules } from "../../space/rules.js";
import { brief } from "../format.js";
import { Card } from "../parts/card.js";
import { Notice } from "../parts/notice.js";
import { Shortlist } from "../parts/shortlist.js";
import { useView } from "../session/context.js";
import { beyond, limitsOn, type Limits } from "./limits.js";
import type { Pen } from "./pen.js";
import { Plot } from "./plot.js";
import { readingScale, scaleAround } from "./scale.js";

export function Outputs({ measurements }: Overview): JSX.Element {
  const { session, rules } = useView();
  const { outputs, softConstraints, diagnostics } = session;
  const soft = useMemo(
    () => compileRules(softConstraints, [...rules.names, ...outputs], "softConstraints"),
    [softConstraints.join("\n")],
  );
  return (
    <Card title="Outputs and soft limits">
      <Shortlist names={outputs} size={4}>
        {(places) => (
          <div class="multiples">
            {places.map((i) => (
              <Output
                key={i}
                name={outputs[i]}
                limits={limitsOn(rules.names.length + i, soft)}
                measurements={measurements}
              />
            ))}
          </div>
        )}
      </Shortlist>
      {softConstraints.map((formula) => (
        <SoftLimit
          formula={formula}
          comparisons={diagnostics.softConstraints.filter((s) => s.constraint === formula)}
        />
      ))}
    </Card>
  );
}

interface Props {
  name: string;
  limits: Limits;
  measurements: readonly Measurement[];
}

function Output({ name, limits, measurements }: Props): JSX.Element {
  const rows = measurements.filter(({ outputs }) => outputs[name] !== null);
  const counted = rows.filter(({ state }) => state !== "retracted");
  const levels = [limits.min, limits.max].filter((limit) => limit !== undefined);
  const x = readingScale(measurements);
  const y = scaleAround([...counted.map(({ outputs }) => outputs[name]!), ...levels]);
  const under = (pen: Pen): void => {
    pen.forbid(beyond({ x, y }, "y", limits));
    for (const level of levels) pen.level(level, "bad");
  };
  return (
    <figure>
      <figcaption title={name}>{name}</figcaption>
      <Plot
        description={`${name} at each reading${levels.length > 0 ? ", against its limit" : ""}`}
        size="small"
        {...{ x, y, rows, under }}
        placeOf={({ seq, outputs }) => [seq, outputs[name]!]}
      />
    </figure>
  );
}

/** A chain has several comparisons, and is only as well kept as the worst of them. */
function SoftLimit(props: { formula: string; comparisons: SoftStatus[] }): JSX.Element {
  const worst = Math.max(...props.comparisons.map(({ value }) => value ?? NaN));
  const [tone, words] = !Number.isFinite(worst)
    ? (["plain", "is not yet known to hold"] as const)
    : worst > 0
      ? (["warning", `is broken by about ${brief(worst, 2)}`] as const)
      : (["good", "holds"] as const);
  return (
    <Notice tone={tone}>
      <code>{props.formula}</code> {words} at the setting to use.
    </Notice>
  );
}
