import type { Random } from "../../maths/random.js";
import { dot, largest, range, scaled, type Vector } from "../../maths/vector.js";
import { alongEqualities } from "../../space/pair.js";
import type { Space } from "../../space/space.js";

/** A line along which pairs are measured: centre + c∘shift ± c∘Δ. */
export interface Ray {
  /** No entry is larger than 1. */
  readonly delta: Vector;
  /** What its slope counts for in the gradient: |Δ|², before Δ was scaled. */
  readonly weight: number;
  readonly shift?: Vector;
}

export interface Draw {
  readonly space: Space;
  readonly theta: Vector;
  /** θ, moved to where pairs have room. */
  readonly centre: Vector;
  /** 0 for a parameter that is held. */
  readonly c: Vector;
  readonly random: Random;
  /** Counts rounds and redraws, for schedules. */
  readonly turn: number;
  /** The most rays that the round has room for. */
  readonly room: number;
}

/** How a method chooses the directions of a round. */
export interface Perturbation {
  raysPerRound(space: Space): number;
  /** Whether the slope along one parameter shows up as noise in the others. */
  readonly scatters: boolean;
  /** The largest entry of any shift. */
  readonly shift?: number;
  /** Set if `draw` keeps its rays in bounds itself, and wants a centre that is on the grids. */
  readonly standsOnGrid?: boolean;
  draw(draw: Draw): Ray[];
}

/** The ray along the part of a direction that keeps the equalities; none if no part does. */
export function rayAlong({ space, centre, c }: Draw, direction: Vector): Ray[] {
  const along = alongEqualities(space, centre, c, direction);
  const size = largest(along.map(Math.abs));
  return size < 1e-6 ? [] : [{ delta: scaled(along, 1 / size), weight: dot(along, along) }];
}

/** As many draws as fill the room, weighted so that the gradient is their mean. */
export function drawBatch(perturbation: Perturbation, draw: Draw): Ray[] {
  const perDraw = Math.max(1, perturbation.raysPerRound(draw.space));
  const draws = Math.ceil(draw.room / perDraw);
  const rays = range(draws).flatMap((j) =>
    perturbation.draw({ ...draw, turn: draw.turn * draws + j, room: draw.room - j * perDraw }),
  );
  const share = Math.min(1, perDraw / rays.length);
  return rays.map((ray) => ({ ...ray, weight: ray.weight * share }));
}

export function randomSigns({ c, random }: Draw): number[] {
  return c.map((width) => (width === 0 ? 0 : random.sign()));
}

/** Spall's perturbation: every parameter at once, each up or down by the toss of a coin. */
export const simultaneous: Perturbation = {
  raysPerRound: () => 1,
  scatters: true,
  draw: (draw) => rayAlong(draw, randomSigns(draw)),
};
