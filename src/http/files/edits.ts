import { range, type Vector } from "../../maths/vector.js";
import type { Axis } from "../../space/axis.js";

/** A rounding that moves a knob by less than this share of its range is no edit. */
const IMMATERIAL = 1e-4;
/** A move of more than this share of the range is no slip of the rig's. */
const FAR = 0.05;

type Cells = readonly (number | undefined)[];

/** Whether a cell is the number with some of its digits dropped, of which at least four are left. */
export function isRounded(cell: number, number: number): boolean {
  return range(14).some((k) => Number(number.toPrecision(17 - k)) === cell);
}

/** The knobs whose cells differ from x, but for what a spreadsheet does to a cell by itself. */
export function editedIn(axes: readonly Axis[], cells: Cells, x: Vector): number[] {
  return range(cells.length).filter((i) => {
    const [axis, cell] = [axes[i], cells[i]];
    if (cell === undefined || cell === x[i]) return false;
    // A spreadsheet makes 1 of the choice "01", though "1" may be a choice too.
    if (axis.choices) return axis.choices[cell] !== `${Number(axis.choices[x[i]])}`;
    const isSlight =
      shareMoved(axis, x[i], cell) <= IMMATERIAL || Math.abs(cell / x[i] - 1) < 1e-14;
    return !(isSlight && isRounded(cell, x[i]));
  });
}

/** Whether some knob is further from x than a slip would take it. */
export function isElsewhere(axes: readonly Axis[], cells: Cells, x: Vector): boolean {
  return editedIn(axes, cells, x).some((i) => {
    const axis = axes[i];
    return !axis.isContext && (axis.choices || !(shareMoved(axis, x[i], cells[i]!) <= FAR));
  });
}

/** Whether a cell is out of bounds, and has the digits of x with the decimal mark lost or moved. */
export function hasLostItsMark(axis: Axis, cell: number, x: number): boolean {
  if (axis.choices || (cell >= axis.low && cell <= axis.high && axis.isBounded)) return false;
  const places = Math.round(Math.log10(cell / x));
  return places >= 3 && Math.abs(cell / x / 10 ** places - 1) < 1e-4 && !Number.isInteger(x);
}

function shareMoved(axis: Axis, from: number, to: number): number {
  return Math.abs(axis.toTheta(to) - axis.toTheta(from)) / axis.size;
}
