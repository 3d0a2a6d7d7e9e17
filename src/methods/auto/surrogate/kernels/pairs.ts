import { addDots, floats } from "../../../../maths/blocks.js";
import type { Located } from "../metric.js";

/** Every row with every column; or, of one set with itself, the lower triangle or the diagonal. */
export type Shape = "all" | "triangle" | "diagonal";

/** Pairs of inputs in one flat list, row by row, with the geometry that most kernels need. */
export class Pairs {
  readonly length: number;
  /** The squared distance of each pair, in length scales. */
  readonly squared: Float64Array;
  /** Its inner product. */
  readonly product: Float64Array;

  constructor(
    readonly rows: Located,
    readonly columns: Located,
    private readonly shape: Shape,
  ) {
    const { count, width } = rows;
    const lengths = { all: columns.count, triangle: (count + 1) / 2, diagonal: 1 };
    this.length = count * lengths[shape];
    const squared = (this.squared = floats(this.length));
    const product = (this.product = floats(this.length));
    const { norms } = columns;
    this.eachRow((i, from, to, k) => {
      const [a, b] = [rows.sheared, columns.sheared];
      addDots(product, k, 1, a, i * width, b, from * width, width, to - from, width);
      const own = rows.norms[i];
      for (let j = from; j < to; j++, k++) {
        const gap = own + norms[j] - 2 * product[k];
        squared[k] = gap > 0 ? gap : 0;
      }
    });
  }

  /** Row i is paired with the columns `from` up to `to`, at the places from k on. */
  eachRow(visit: (i: number, from: number, to: number, k: number) => void): void {
    const { shape, rows, columns } = this;
    for (let i = 0, k = 0; i < rows.count; i++) {
      const from = shape === "diagonal" ? i : 0;
      const to = shape === "all" ? columns.count : i + 1;
      visit(i, from, to, k);
      k += to - from;
    }
  }
}
