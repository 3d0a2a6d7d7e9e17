import {
  clamp,
  distance,
  dot,
  largest,
  over,
  same,
  smallest,
  type Vector,
} from "../../maths/vector.js";
import type { Space } from "../../space/space.js";
import { edgesOf, type Edge } from "./edges.js";
import { areClustered, failedShareNear, withoutOutages, type Example } from "./neighbours.js";

/** Where readings were taken, as the rig saw it, and whether each failed. The oldest is first. */
export type Outcomes = readonly { readonly x: Vector; readonly failed: boolean }[];

/** In extents of the feasible set. */
const NEAR = 0.12;

/**
 * Where readings fail: beyond straight edges, or in patches. Failures that lie scattered among good
 * readings are bad luck or an outage, and are passed over. `trips` are settings that broke
 * `pauseUnless`: failures that are never put down to luck.
 */
export class FailureClassifier {
  /** In θ, without outages. */
  readonly failures: readonly Vector[];
  /** In θ. */
  readonly successes: readonly Vector[];
  private readonly examples: readonly Example[];
  private readonly tripped: readonly Vector[];
  private fitted?: { readonly edges: readonly Edge[]; readonly hasPatches: boolean };

  constructor(
    private readonly space: Space,
    outcomes: Outcomes = [],
    trips: readonly Vector[] = [],
  ) {
    const exampleOf = ({ x, failed }: Outcomes[number]): Example & { theta: Vector } => {
      const theta = space.toTheta(x);
      return { theta, place: this.placeOf(theta), failed };
    };
    const tripped = trips.map((x) => exampleOf({ x, failed: true }));
    const others = outcomes.filter(({ x }) => !trips.some((trip) => same(trip, x)));
    const examples = [...withoutOutages(others.map(exampleOf)), ...tripped];
    this.examples = examples;
    this.tripped = tripped.map(({ place }) => place);
    this.failures = examples.filter(({ failed }) => failed).map(({ theta }) => theta);
    this.successes = examples.filter(({ failed }) => !failed).map(({ theta }) => theta);
  }

  /** The chance that a reading at θ fails. */
  chanceAt(theta: Vector): number {
    const { edges, hasPatches } = this.fit;
    if (edges.length === 0 && !hasPatches && this.tripped.length === 0) return 0;
    const place = this.placeOf(theta);
    return largest([
      ...edges.map((edge) => chanceBeyond(edge, place)),
      hasPatches ? failedShareNear(this.examples, place) : 0,
      this.tripChanceAt(place),
    ]);
  }

  /** Whether a reading has failed so near θ that trying it would only confirm that. */
  hasFailedNear(theta: Vector): boolean {
    if (this.failures.length === 0) return false;
    const place = this.placeOf(theta);
    return this.examples.some((other) => other.failed && distance(place, other.place) < NEAR);
  }

  /** The straight edges, in θ. Only a space without choices has them in that form. */
  get edges(): Edge[] {
    return this.fit.edges.map((edge) => ({ ...edge, normal: over(edge.normal, this.unit) }));
  }

  private get fit(): NonNullable<typeof this.fitted> {
    return (this.fitted ??= {
      edges: edgesOf(this.placesWhere(false), this.placesWhere(true)),
      hasPatches: areClustered(this.examples),
    });
  }

  private get unit(): Vector {
    const { shape, sizes } = this.space;
    return shape.extents.map((extent, i) => extent || sizes[i]);
  }

  private placesWhere(failed: boolean): Vector[] {
    return this.examples.filter((each) => each.failed === failed).map(({ place }) => place);
  }

  /** θ in extents. A choice has a column for each name, so that any two names are 1 apart. */
  private placeOf(theta: Vector): Vector {
    const { axes } = this.space;
    const scaled = over(theta, this.unit);
    if (!axes.some(({ parameter }) => parameter.choices)) return scaled;
    return axes.flatMap(
      ({ parameter }, i) =>
        parameter.choices?.map((_, k) => (k === Math.round(theta[i]) ? Math.SQRT1_2 : 0)) ??
        scaled[i],
    );
  }

  /** 1 at a trip, falling to 0 at the nearest good reading, and with distance. */
  private tripChanceAt(place: Vector): number {
    if (this.tripped.length === 0) return 0;
    const gapTo = (places: readonly Vector[]): number =>
      smallest(places.map((other) => distance(place, other)));
    const room = Math.min(gapTo(this.placesWhere(false)), 2 * NEAR);
    return 1 / (1 + (gapTo(this.tripped) / room) ** 4) || 0;
  }
}

/** The edge is as likely to lie anywhere in its gap. Beyond it, Laplace's rule of succession. */
function chanceBeyond({ normal, lastSuccess, firstFailure, failures }: Edge, at: Vector): number {
  const share = (dot(normal, at) - lastSuccess) / (firstFailure - lastSuccess);
  return (clamp(share, 0, 1) * (failures + 1)) / (failures + 2);
}
