import { range, type Vector } from "../../../maths/vector.js";
import type { Minimizers } from "../acquisition/thompson.js";
import { nondominated } from "../objective/pareto.js";
import type { Forecast } from "../surrogate/forecast.js";
import type { Search } from "./search.js";

/** Candidates for each point of a large batch, which gets no generations of its own. */
const PER_POINT = 12;

const some = (n: number, make: () => Vector): Vector[] => range(Math.round(n)).map(make);
const sizeOf = ({ situation }: Search, least: number): number =>
  Math.max(least, PER_POINT * (situation.count ?? 0));

/** What is left of a finite set; undefined for any other. */
function listed(search: Search): Forecast[] | undefined {
  const { untried } = search;
  return (
    untried && search.pool("listed", () => search.dealt(untried.filter((x) => search.fits(x))))
  );
}

/** All over the feasible set. Left to itself, the furthest point is always a corner, so these keep back. */
export function scattered(search: Search): Forecast[] {
  const { sampler } = search;
  const make = (): Forecast[] =>
    search.dealt(sampler.feasible(some(sizeOf(search, 32), () => sampler.anywhere(0.9))));
  return listed(search) ?? search.pool("scattered", make);
}

/** About the best settings so far, or all along the front, and anywhere. */
export function broad(search: Search, optimum: Vector): Forecast[] {
  const { sampler, objective } = search;
  const { model, measured, leaders, utility } = objective;
  const { random } = sampler;
  const make = (): Forecast[] => {
    const front = nondominated(leaders, (i) =>
      utility.scaled(measured.values(utility.outcomes, i)),
    );
    const parents = [
      optimum,
      ...[...front, ...leaders.slice(0, 4)].map((i) => measured.settings[i]),
    ].map((x) => model.problem.space.toTheta(x));
    const size = sizeOf(search, model.encoding.layout.hasChoices || !utility.isPlain ? 240 : 100);
    const targets = [
      parents[0],
      ...some(0.4 * size, () => sampler.near(random.pick(parents), random.logUniform(0.01, 0.4))),
      ...some(0.15 * size, () => {
        const from = random.pick(parents);
        return sampler.along(from, from, random.pick(parents), 2 * random.uniform() - 0.5);
      }),
      ...some(0.45 * size, () => sampler.anywhere()),
    ];
    return search.dealt(sampler.feasible(targets));
  };
  return listed(search) ?? search.pool("broad", make);
}

/** The minimizers, and points well beyond them: in noise, a slope is best read from there. */
export function aboutMinimizers(
  search: Search,
  optimum: Vector,
  minimizers: Minimizers,
): Forecast[] {
  const { sampler, objective } = search;
  const { model, measured } = objective;
  const { space } = model.problem;
  const { random } = sampler;
  const make = (): Forecast[] => {
    const theta = space.toTheta(optimum);
    const beyond = minimizers.settings.flatMap((x) =>
      [1, -1].map((sign) =>
        sampler.along(theta, theta, space.toTheta(x), sign * random.logUniform(1, 10)),
      ),
    );
    const targets = [
      theta,
      ...beyond,
      ...some(sizeOf(search, 16), () => sampler.corner(theta, random.logUniform(0.02, 0.7))),
      ...some(10, () => space.toTheta(random.pick(measured.settings))),
    ];
    return [minimizers.cloud, ...search.dealt(sampler.feasible(targets))];
  };
  return listed(search) ?? search.pool("about minimizers", make);
}
