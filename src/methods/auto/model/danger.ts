import { minimiseInBox } from "../../../maths/quasi-newton.js";
import {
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
/** A failure at the rim of a patch may have a good reading for its very nearest neighbour. */
const NEIGHBOURS = [1, 3];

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
  /** Good readings beyond the edge and far from any failure, which show it to be wrong there. */
  private readonly havens: readonly Vector[];

  constructor(
    private readonly space: Space,
    { failures, samples }: ModelState,
  ) {
    this.failures = failures.length;
    const all = failures.length > 1 ? [...failures, ...samples.map(({ x }) => x)] : [];
    this.places = all.map((x) => this.placeOf(space.toTheta(x)));
    this.edge = all.length > failures.length ? this.fitEdge() : undefined;
    this.hasPatches = all.length > 0 && this.areClustered();
    this.havens = this.places
      .slice(this.failures)
      .filter(
        (place) => this.beyondEdge(place) > TOLERABLE && !this.hasFailedNear(place, 2 * NEAR),
      );
  }

  /** The chance that a reading at θ fails. */
  at(theta: Vector): number {
    if (!this.edge && !this.hasPatches) return 0;
    const place = this.placeOf(theta);
    const isInHaven = this.havens.some((haven) => distance(place, haven) < NEAR);
    return Math.max(
      isInHaven ? 0 : this.beyondEdge(place),
      this.hasPatches ? this.shareNear(place) : 0,
    );
  }

  forbids(theta: Vector): boolean {
    return this.at(theta) > TOLERABLE;
  }

  /** Whether a reading has failed so near θ that trying it would only confirm that. */
  isProvenAt(theta: Vector): boolean {
    return this.hasFailedNear(this.placeOf(theta), NEAR);
  }

  private hasFailedNear(place: Vector, radius: number): boolean {
    return this.places.slice(0, this.failures).some((failure) => distance(place, failure) < radius);
  }

  private beyondEdge(place: Vector): number {
    return this.edge ? 1 / (1 + Math.exp(-dot(this.edge, place))) : 0;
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

  /** Whether, for some k, more of each failure's k nearest neighbours have failed than by chance. */
  private areClustered(): boolean {
    const { places, failures } = this;
    const nearestFirst = places.slice(0, failures).map((place, i) =>
      places
        .map((other, j) => ({ j, gap: distance(place, other) }))
        .filter(({ j }) => j !== i)
        .sort((a, b) => a.gap - b.gap),
    );
    const chance = (failures - 1) / (places.length - 1);
    return NEIGHBOURS.some((k) => {
      const neighbours = nearestFirst.flatMap((others) => others.slice(0, k));
      const n = neighbours.length;
      const beyondChance = n * chance + (1 + k) * Math.sqrt(n * chance * (1 - chance));
      return neighbours.filter(({ j }) => j < failures).length >= Math.min(beyondChance, 0.75 * n);
    });
  }
}
