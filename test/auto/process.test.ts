import { describe, expect, it } from "vitest";
import { Cholesky } from "../../src/maths/cholesky.js";
import { hadamardOrder, hadamardRow } from "../../src/maths/hadamard.js";
import { minimiseInBox } from "../../src/maths/quasi-newton.js";
import { Random } from "../../src/maths/random.js";
import { dot, range } from "../../src/maths/vector.js";
import { logPosterior, rangeOf, refit } from "../../src/methods/auto/gp/fit.js";
import { firstGuess, flatten, hypersFrom } from "../../src/methods/auto/gp/hypers.js";
import { screen } from "../../src/methods/auto/gp/outliers.js";
import { Surface } from "../../src/methods/auto/gp/surface.js";
import { Warp } from "../../src/methods/auto/gp/warp.js";
import { Inquiry } from "../../src/methods/auto/model/inquiry.js";

const random = new Random(5);
const truth = ([a, b, c]) => Math.sin(3 * a) + (b - c) ** 2;
const input = () => ({
  u: range(3).map(() => random.uniform() - 0.5),
  time: -random.uniform(),
  group: random.below(2),
});
const data = range(40)
  .map(input)
  .map((at) => ({
    ...at,
    value: truth(at.u) + 0.02 * random.normal(),
    level: truth(at.u),
    count: 1,
  }));
const hypers = hypersFrom(3, (prior) => prior.mean + 0.3 * random.normal());
const fit = { ...rangeOf(data), hypers };
const surface = new Surface(data, fit);

describe("the Gaussian process", () => {
  it("has the slopes of its log posterior that differences give", () => {
    const values = flatten(hypers);
    const scoreAt = (k, nudge) => {
      const nudged = hypersFrom(3, (_, place) => values[place] + (place === k ? nudge : 0));
      return logPosterior(new Surface(data, { ...fit, hypers: nudged })).score;
    };
    flatten(logPosterior(surface).slopes).forEach((slope, k) => {
      expect(slope, `hyperparameter ${k}`).toBeCloseTo(
        (scoreAt(k, 1e-5) - scoreAt(k, -1e-5)) / 2e-5,
        2,
      );
    });
  });

  it("has the gradient of its mean that differences give", () => {
    const at = input();
    const gradient = [];
    expect(surface.meanAt(at, gradient)).toBeCloseTo(surface.siteAt(at).mean, 9);
    const meanAt = (i, nudge) => surface.meanAt({ ...at, u: at.u.with(i, at.u[i] + nudge) });
    for (const i of range(3))
      expect(gradient[i]).toBeCloseTo((meanAt(i, 1e-5) - meanAt(i, -1e-5)) / 2e-5, 5);
  });

  it("predicts unseen points within its stated errors", () => {
    const fitted = new Surface(data, refit(data, firstGuess(3), 80).fit);
    const scores = range(100)
      .map(input)
      .map((at) => ({ ...fitted.predict(at), real: truth(at.u) }));
    expect(Math.max(...scores.map(({ value, real }) => Math.abs(value - real)))).toBeLessThan(0.15);
    expect(
      scores.filter(({ value, real, stderr }) => Math.abs(value - real) < 3 * stderr).length,
    ).toBeGreaterThan(85);
  });

  it("picks out two spikes, and none of their neighbours", () => {
    const spiked = data.map((datum, i) =>
      i === 7 || i === 30 ? { ...datum, value: datum.value + 1 } : datum,
    );
    const { outliers } = screen(
      new Surface(spiked, refit(data, firstGuess(3), 80).fit),
      () => true,
    );
    expect(outliers.toSorted((a, b) => a - b)).toEqual([7, 30]);
  });

  it("foresees the fall in uncertainty that two more readings bring", () => {
    const [estimate, rival, first, second] = range(4).map(input);
    const spreadGiven = (more) => {
      const levelAt = (at) => surface.warp.toValue(surface.meanAt(at));
      const given = new Surface(
        [...data, ...more.map((at) => ({ ...at, value: 0, level: levelAt(at), count: 1 }))],
        fit,
      );
      const [a, b] = [estimate, rival].map((at) => given.siteAt(at));
      return Math.sqrt(
        given.covariance(a, a) + given.covariance(b, b) - 2 * given.covariance(a, b),
      );
    };
    const question = { site: surface.siteAt(rival), isRelative: true, weight: 1 };
    const inquiry = new Inquiry(surface, surface.siteAt(estimate), [question]);
    inquiry.plan(surface.siteAt(first));
    const fall = spreadGiven([first]) - spreadGiven([first, second]);
    expect(inquiry.worthOf(surface.siteAt(second)) / fall).toBeCloseTo(1, 4);
  });

  it.each([-5, 0, 9])("undoes its warp of bend %d, inside the range and beyond", (bend) => {
    const warp = new Warp(10, 4, bend);
    for (const value of [3, 10, 10.001, 12, 14, 50])
      expect(warp.toValue(warp.toLatent(value))).toBeCloseTo(value, 7);
  });
});

describe("the arithmetic under it", () => {
  it("inverts a matrix, and refuses one that is not positive definite", () => {
    const inverse = Cholesky.of(Float64Array.of(4, 2, 2, 3), 2).inverse();
    [3 / 8, -1 / 4, -1 / 4, 1 / 2].forEach((entry, k) => expect(inverse[k]).toBeCloseTo(entry, 12));
    expect(Cholesky.of(Float64Array.of(1, 2, 2, 1), 2)).toBeUndefined();
  });

  it("follows Rosenbrock's valley up to a bound", () => {
    const valley = ([x, y]) => ({
      value: (1 - x) ** 2 + 100 * (y - x * x) ** 2,
      gradient: [2 * (x - 1) - 400 * x * (y - x * x), 200 * (y - x * x)],
    });
    const { point } = minimiseInBox(valley, [-1, 1], {
      low: [-2, -2],
      high: [0.5, 2],
      steps: 300,
      enough: 1e-14,
    });
    expect(point[0]).toBe(0.5);
    expect(point[1]).toBeCloseTo(0.25, 5);
  });

  it.each([1, 2, 3, 13, 50])(
    "gives %d orthogonal columns over one sweep of Hadamard rows",
    (columns) => {
      const order = hadamardOrder(columns);
      const rows = range(order).map((k) => hadamardRow(columns, k, new Random(3)));
      const byColumn = range(columns).map((i) => rows.map((row) => row[i]));
      byColumn.forEach((a, i) =>
        byColumn.forEach((b, j) => expect(dot(a, b)).toBe(i === j ? order : 0)),
      );
    },
  );
});
