import type { Vector } from "../../../maths/vector.js";

/** Where, when and on which rig a reading is taken. Left out, it is now and on the first rig. */
export interface Occasion {
  /** As the rig sees it. */
  readonly x: Vector;
  readonly time?: number;
  readonly rig?: string | null;
}

/** A block of occasions as numbers. */
export interface Inputs {
  readonly count: number;
  readonly width: number;
  /** A row of `width` for each. */
  readonly features: Float64Array;
  /** From −1 for the oldest reading to 0 for now. */
  readonly times: Float64Array;
  readonly rigs: Float64Array;
}

export interface Layout {
  /** The first this many features are plain numbers; choices and angles follow. */
  readonly numeric: number;
  /** How many length scales there are, and which of them each feature has. */
  readonly lengths: number;
  readonly lengthOf: readonly number[];
  readonly hasChoices: boolean;
  readonly hasRigs: boolean;
}

export interface InputTransform {
  readonly layout: Layout;
  encode(occasions: readonly Occasion[]): Inputs;
}
