import { z } from "zod";
import { range, zeros } from "../maths/vector.js";
import type { Space } from "../space/space.js";
import { descent } from "./parts/descent.js";
import { descentFields, SPALL_DECAY } from "./parts/options.js";
import { rayAlong, type Perturbation } from "./parts/perturbation.js";

const options = z
  .strictObject({
    name: z
      .literal("fdsa")
      .describe("Finite differences: one pair for each parameter, every step."),
    ...descentFields,
  })
  .meta({ id: "FdsaMethod" });

/** Pairs times parameters in one round. Past 100 parameters, the rounds take them in turns. */
const ROUND_SIZE = 10_000;

const freeAxes = ({ shape: { extents } }: Space): number[] =>
  range(extents.length).filter((i) => extents[i] > 0);

const oneAtATime: Perturbation = {
  raysPerRound: (space) =>
    Math.min(freeAxes(space).length, Math.floor(ROUND_SIZE / space.axes.length)),
  scatters: false,
  draw(draw) {
    const { space, turn, room } = draw;
    const free = freeAxes(space);
    const size = Math.min(room, this.raysPerRound(space));
    return range(size)
      .map((j) => free[(turn * size + j) % free.length])
      .flatMap((i) => rayAlong(draw, zeros(space.axes.length).with(i, 1)));
  },
};

/** The recursion of `spsa`, with ĝ from Kiefer and Wolfowitz's differences along each axis. */
export const fdsa = descent({
  options,
  decay: SPALL_DECAY,
  perturbation: oneAtATime,
  isCostly: ({ space }) => space.walls.length > 0 && space.axes.length > 20,
  memory: () => null,
  step: ({ gradient, descend }) => ({ theta: descend(gradient), memory: null }),
});
