import { Geometry } from "./geometry.js";
import { shapeOf, type Shape } from "./shape.js";

/** The feasible set G: its rules, its geometry, and what a survey finds of it as a whole. */
export class Space extends Geometry {
  get shape(): Shape {
    return shapeOf(this);
  }
}
