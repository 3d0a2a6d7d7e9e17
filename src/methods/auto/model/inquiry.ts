import { dot } from "../../../maths/vector.js";
import type { Site, Surface } from "../gp/surface.js";

/** Something to find out: the surface at a site, or its difference from the estimate's. */
export interface Question {
  readonly site: Site;
  readonly isRelative: boolean;
  readonly weight: number;
}

/** Says how much a reading at a site would settle some questions, given those already planned. */
export class Inquiry {
  private readonly planned: { site: Site; deviation: number }[] = [];
  /** By site: what each planned reading will explain of it. */
  private readonly explained = new Map<Site, number[]>();
  /** By site: its covariance with itself, the estimate and each question's site, before any planned reading. */
  private readonly known = new Map<Site, number[]>();
  private variances: number[];

  constructor(
    private readonly surface: Surface,
    private readonly estimate: Site,
    private readonly questions: readonly Question[],
  ) {
    const own = surface.covariance(estimate, estimate);
    this.variances = questions.map(({ site, isRelative }) => {
      const variance = surface.covariance(site, site);
      return Math.max(
        0,
        isRelative ? variance + own - 2 * surface.covariance(site, estimate) : variance,
      );
    });
  }

  /** The weighted fall in the questions' standard deviations. */
  worthOf(site: Site): number {
    const { shifts } = this.effectOf(site);
    let worth = 0;
    this.questions.forEach(({ weight }, q) => {
      const variance = this.variances[q];
      worth += weight * (Math.sqrt(variance) - Math.sqrt(Math.max(0, variance - shifts[q] ** 2)));
    });
    return worth;
  }

  plan(site: Site): void {
    const { shifts, deviation } = this.effectOf(site);
    this.variances = this.variances.map((variance, q) => Math.max(0, variance - shifts[q] ** 2));
    this.planned.push({ site, deviation });
  }

  /** The spread of a reading at a site, and by how much one such spread shifts each answer. */
  private effectOf(site: Site): { deviation: number; shifts: number[] } {
    const { surface, estimate, questions } = this;
    let prior = this.known.get(site);
    if (!prior) {
      prior = [site, estimate, ...questions.map((q) => q.site)].map((other) =>
        surface.covariance(site, other),
      );
      this.known.set(site, prior);
    }
    const own = this.explainedOf(site);
    const deviation = Math.sqrt(
      Math.max(0, prior[0] - dot(own, own)) + surface.noiseAt(site.mean) + 1e-11,
    );
    const withEstimate = prior[1] - dot(own, this.explainedOf(estimate));
    const shifts = questions.map((question, q) => {
      const covariance =
        prior[q + 2] - (own.length > 0 ? dot(own, this.explainedOf(question.site)) : 0);
      return (covariance - (question.isRelative ? withEstimate : 0)) / deviation;
    });
    return { deviation, shifts };
  }

  /** The further rows of the Cholesky factor that the planned readings would add. */
  private explainedOf(site: Site, upTo = this.planned.length): number[] {
    let parts = this.explained.get(site);
    if (!parts) this.explained.set(site, (parts = []));
    while (parts.length < upTo) {
      const { site: other, deviation } = this.planned[parts.length];
      const shared = dot(parts, this.explainedOf(other, parts.length));
      parts.push((this.surface.covariance(site, other) - shared) / deviation);
    }
    return parts;
  }
}
