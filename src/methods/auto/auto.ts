import { z } from "zod";
import type { Method } from "../method.js";
import { spsa } from "../spsa.js";

export const auto = {
  ...spsa,
  options: z.strictObject({ name: z.literal("auto") }).meta({ id: "AutoMethod" }),
  validate() {},
} as Method;
