import { minimiseInBox } from "../../../maths/quasi-newton.js";
import {
  argmin,
  distance,
  dot,
  minus,
  over,
  plus,
  scaled,
  zeros,
  type Vector,
} from "../../../maths/vector.js";
import type { Space } from "../../../space/space.js";
import type { ModelState } from "./state.js";

/** The chance of a failure above which a setting is no answer. */
const TOLERABLE = 0.1;
/** The prior spread of the edge's slopes, in log odds over one extent. */
const SHARPNESS = 60;
const NEAR = 0.12;

/**
 * Where readings fail: beyond a straight edge, or in patches. Failures that lie scattered among the
 * good readings are bad luck, and are passed over.
 */
export class Danger {
  /** Scaled to the feasible set; the failures come first. */
  private readonly places: readonly Vector[];
  private readonly failures: number;
  private readonly edge?: Vector;
  private readonly hasPatches: boolean;

  constructor(
    private readonly space: Space,
    { failures, samples }: ModelState,
  ) {
    this.failures = failures.length;
    const all = failures.length > 1 ? [...failures, ...samples.map(({ x }) => x)] : [];
    this.places = all.map((x) => this.placeOf(space.toTheta(x)));
    this.edge = all.length > failures.length ? this.fitEdge() : undefined;
    this.hasPatches = all.length > 0 && this.areClustered();
  }

  /** The chance that a reading at θ fails. */
  at(theta: Vector): number {
    if (!this.edge && !this.hasPatches) return 0;
    const place = this.placeOf(theta);
    const beyondEdge = this.edge ? 1 / (1 + Math.exp(-dot(this.edge, place))) : 0;
    return Math.max(beyondEdge, this.hasPatches ? this.shareNear(place) : 0);
  }

  forbids(theta: Vector): boolean {
    return this.at(theta) > TOLERABLE;
  }

  /** Whether a reading has failed so near θ that trying it would only confirm that. */
  isProvenAt(theta: Vector): boolean {
    const place = this.placeOf(theta);
    return this.places.slice(0, this.failures).some((failure) => distance(place, failure) < NEAR);
  }

  /** With a constant last, for the edge's offset. */
  private placeOf(theta: Vector): Vector {
    const { core, extents } = this.space.shape;
    return [...over(minus(theta, core), extents), 1];
  }

  /** The share of failures about a place, by Shepard's weights. */
  private shareNear(place: Vector): number {
    let [failed, total] = [0, 0];
    this.places.forEach((other, i) => {
      const weight = (1e-3 + distance(place, other)) ** -(2 + place.length);
      if (i < this.failures) failed += weight;
      total += weight;
    });
    return total > 0 ? failed / total : 0;
  }

  /** Logistic regression; undefined unless it explains most of which readings failed. */
  private fitEdge(): Vector | undefined {
    const { places, failures } = this;
    const size = places[0].length;
    const surpriseOf = (edge: Vector): { value: number; gradient: Vector } =>
      places.reduce(
        ({ value, gradient }, place, i) => {
          const sign = i < failures ? 1 : -1;
          const margin = sign * dot(edge, place);
          const surprise = Math.max(0, -margin) + Math.log1p(Math.exp(-Math.abs(margin)));
          return {
            value: value + surprise,
            gradient: plus(gradient, place, -sign / (1 + Math.exp(margin))),
          };
        },
        { value: dot(edge, edge) / (2 * SHARPNESS ** 2), gradient: scaled(edge, SHARPNESS ** -2) },
      );
    const [low, high] = [-Infinity, Infinity].map((bound) => zeros(size).fill(bound));
    const { point, value } = minimiseInBox(surpriseOf, zeros(size), {
      low,
      high,
      steps: 40,
      enough: 1e-3,
      stride: 20,
    });
    const blind = surpriseOf(
      zeros(size).with(-1, Math.log(failures / (places.length - failures))),
    ).value;
    return value < blind / 2 && blind - value > size ? point : undefined;
  }

  /** Whether more failures have another for their nearest neighbour than chance would give. */
  private areClustered(): boolean {
    const { places, failures } = this;
    const paired = places.slice(0, failures).filter((place, i) => {
      const gaps = places.map((other, j) => (j === i ? Infinity : distance(place, other)));
      return argmin(gaps) < failures;
    });
    const chance = (failures - 1) / (places.length - 1);
    const beyondChance = failures * chance + 2 * Math.sqrt(failures * chance * (1 - chance));
    return paired.length >= Math.min(beyondChance, 0.75 * failures);
  }
}
