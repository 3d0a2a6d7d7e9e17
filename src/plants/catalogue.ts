import { buffers } from "./buffers.js";
import type { Plant } from "./plant.js";
import { reactor } from "./reactor.js";
import { rosenSuzuki } from "./rosen-suzuki.js";

export const PLANTS: Readonly<Record<string, Plant>> = {
  reactor,
  "rosen-suzuki": rosenSuzuki,
  buffers,
};
