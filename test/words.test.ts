import { expect, test } from "vitest";
import { withError } from "../src/words.js";

test.each([
  [0.56352, 0.008, "0.5635 ± 0.0080"],
  [80.01, 3.4, "80.0 ± 3.4"],
  [2812, 130, "2810 ± 130"],
  [14.0812, undefined, "14.1"],
])("%d with an error of %s is written %s", (value, stderr, text) => {
  expect(withError(value, stderr)).toBe(text);
});
