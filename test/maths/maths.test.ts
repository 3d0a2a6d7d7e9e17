import { expect, it } from "vitest";
import { Cholesky } from "../../src/maths/cholesky.js";
import { hadamardOrder, hadamardRow } from "../../src/maths/hadamard.js";
import { chanceBelow, expectedExcess } from "../../src/maths/normal.js";
import { minimiseInBox } from "../../src/maths/quasi-newton.js";
import { Random } from "../../src/maths/random.js";
import { dot, range } from "../../src/maths/vector.js";

// The factor works on four rows at a time, so the sizes cover every remainder.
it.each([1, 2, 3, 4, 5, 11, 18])(
  "Cholesky's factor solves and inverts a matrix of size %d",
  (n) => {
    const random = new Random(n);
    const rows = range(n).map(() => range(n + 2).map(() => random.normal()));
    const matrix = rows.map((a) => rows.map((b) => dot(a, b)));
    const factor = Cholesky.of(Float64Array.from(matrix.flat()), n);
    const [inverse, diagonal] = [[...factor.inverse()], factor.inverseDiagonal()];
    const solution = [...factor.solve(range(n))];
    for (const i of range(n)) {
      expect(dot(matrix[i], solution)).toBeCloseTo(i, 8);
      expect(diagonal[i]).toBeCloseTo(inverse[i * n + i], 10);
      for (const j of range(n)) {
        expect(dot(matrix[i], inverse.slice(j * n, j * n + n))).toBeCloseTo(Number(i === j), 8);
      }
    }
  },
);

it("Cholesky's factor gives the determinant, and refuses an indefinite matrix", () => {
  expect(Cholesky.of(Float64Array.of(4, 2, 2, 3), 2).logDeterminant).toBeCloseTo(Math.log(8), 12);
  expect(Cholesky.of(Float64Array.of(1, 2, 2, 1), 2)).toBeUndefined();
});

it.each([1, 2, 3, 7, 16, 33])("a Hadamard design has %d orthogonal columns", (count) => {
  const order = hadamardOrder(count);
  const rows = range(order).map((k) => hadamardRow(count, k, new Random(3)));
  const columns = range(count).map((j) => rows.map((row) => row[j]));
  expect(columns.map((a) => columns.map((b) => Math.abs(dot(a, b))))).toEqual(
    range(count).map((i) => range(count).map((j) => (i === j ? order : 0))),
  );
});

it("the normal law has its tabled values, far into the tail", () => {
  expect(chanceBelow(1.959964)).toBeCloseTo(0.975, 6);
  expect(chanceBelow(-6) / 9.865876e-10).toBeCloseTo(1, 3);
  expect(expectedExcess(0)).toBeCloseTo(0.398942, 5);
  expect(expectedExcess(-2)).toBeCloseTo(0.0084907, 5);
});

it.each([
  [2, [1, 1]],
  [0.5, [0.5, 0.25]],
])("L-BFGS follows Rosenbrock's valley, with its first variable at most %d", (most, best) => {
  const valley = ([a, b]) => ({
    value: (1 - a) ** 2 + 100 * (b - a * a) ** 2,
    gradient: [2 * (a - 1) - 400 * a * (b - a * a), 200 * (b - a * a)],
  });
  const search = { low: [-2, -2], high: [most, 2], steps: 2000, enough: 1e-14 };
  const { point } = minimiseInBox(valley, [-1.2, 1], search);
  point.forEach((value, i) => expect(value).toBeCloseTo(best[i], 3));
});
