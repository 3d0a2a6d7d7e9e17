import { z } from "zod";
import { centroid, dot, mean, minus, norm, over, range, type Vector } from "../../maths/vector.js";
import { badField } from "../../refusal.js";
import { descent } from "../parts/descent.js";
import { halfRise, type Evidence, type Quantity } from "../parts/evidence.js";
import { descentFields, SPALL_DECAY } from "../parts/options.js";
import { simultaneous, type Perturbation } from "../parts/perturbation.js";
import { noCurvature, withBend, type Bend } from "./hessian.js";
import { newtonStep } from "./newton.js";

const options = z
  .strictObject({
    name: z
      .literal("second-order")
      .describe("Spall's 2SPSA: Newton steps from two pairs a round, for narrow valleys."),
    ...descentFields,
    a: descentFields.a.describe(
      "The share of a Newton step, in a_k = a/(k+A)^alpha. By default a_1 is 1/parameters.",
    ),
  })
  .meta({ id: "SecondOrderMethod" });

const MOST_PARAMETERS = 100;
const COSTLY_PARAMETERS = 20;

/** Two pairs along the same Δ: one about θ, for the gradient, and one about θ + c∘Δ̃. */
const twinPairs: Perturbation = {
  raysPerRound: () => 2,
  scatters: true,
  shift: 1,
  draw(draw) {
    const [[ray], [across]] = [simultaneous.draw(draw), simultaneous.draw(draw)];
    if (!ray || !across) return [];
    return [ray, { delta: ray.delta, shift: across.delta, weight: 0 }];
  },
};

/** How the rise along Δ changed from the first pair to the second, in units of c. */
function bendOf({ pairs, layout }: Evidence, first: number, c: Vector): Bend | undefined {
  const twins = [first, first + 1].map((ray) =>
    pairs.filter((p) => p.ray === ray && p.multiple === 1),
  );
  if (twins.some((twin) => twin.length === 0)) return undefined;
  const arms = twins.map((twin) => centroid(twin.map((pair) => pair.arm)));
  const middles = twins.map((twin) => centroid(twin.map((pair) => pair.middle)));
  const rises = twins.map((twin) => mean(twin.map((pair) => halfRise(pair))));
  const across = minus(middles[1], middles[0]);
  // Walls or a rig that bent one pair more than the other would pass slope off as curvature.
  const isTrue = norm(minus(arms[1], arms[0])) < 0.05 * norm(arms[0]);
  if (!isTrue || norm(over(across, layout.c)) < 0.1) return undefined;
  const u = arms[0].map((entry, i) => (entry * layout.c[i]) / c[i]);
  return { u, v: over(across, c), d: rises[1] - rises[0] };
}

/** θ ← θ − a_k·H⁻¹·ĝ, with H learnt from the same rounds as ĝ. */
export const secondOrder = descent({
  options,
  decay: SPALL_DECAY,
  perturbation: twinPairs,
  seesUpToBounds: true,
  firstGain: ({ space }) => 1 / Math.max(1, space.shape.extents.filter((e) => e > 0).length),
  isCostly: ({ space }) => space.axes.length > COSTLY_PARAMETERS,
  validate({ space }) {
    if (space.axes.length <= MOST_PARAMETERS) return;
    const limit = `"second-order" takes up to ${MOST_PARAMETERS} parameters`;
    throw badField("method.name", `${limit}. Use method "spsa" or "auto".`);
  },
  memory: ({ space }) => noCurvature(space.axes.length),

  /** The pair stood where the walls and the grids left room, and H carries its slope back to θ. */
  sense({ problem: { space }, memory: { matrix }, theta, evidence, c, known }) {
    const offset = over(minus(theta, evidence.pairs[0].middle), c);
    const change = over(
      matrix.map((row) => dot(row, offset)),
      c,
    );
    const carried: Quantity = ({ loss, x }) => loss + dot(change, minus(space.toTheta(x), theta));
    return { gradient: evidence.gradient({ of: carried, known }), bends: [] };
  },

  step({ problem, memory, theta, gradient, gain, evidence, gains: { c }, limits }) {
    const curvature = range(evidence.layout.rays.length >> 1)
      .flatMap((twin) => bendOf(evidence, 2 * twin, c) ?? [])
      .reduce((known, bend) => withBend(known, bend), memory);
    const newton = { theta, gradient, gain, c, curvature, limits };
    return { theta: newtonStep(problem.space, newton), memory: curvature };
  },
});
