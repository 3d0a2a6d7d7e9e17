import { LIMITS } from "../../src/limits.js";

const MB = LIMITS.bodyBytes - 100;
const IMPORT = LIMITS.importBytes - 100;

const times = (n, item) => Array.from({ length: n }, (_, i) => item(i));
/** A text of about `bytes` bytes, most of it one piece over and over. */
const padded = (bytes, before, piece, after = "") =>
  before + piece.repeat(Math.floor(bytes / Buffer.byteLength(piece))) + after;

export const knobs = (n, more = {}) =>
  times(n, (i) => ({ name: `x${i}`, min: 0, max: 1, ...more }));
const spec = (more) => JSON.stringify({ parameters: knobs(2), method: { name: "spsa" }, ...more });
const rule = (formula) => spec({ constraints: [formula] });
const HEADER = "x0,x1,value\n";

/** The session that the routes below belong to. */
export const TARGET = { parameters: knobs(2), method: { name: "spsa" } };

/**
 * Requests past a limit, or shaped to make a careless reader slow: route, body, status, cause.
 * The tests check the answers under a memory cap, and the speed benchmark times them.
 */
export const OVERSIZED = {
  "a body of 8 MB": ["tell", () => padded(8 * MB, "", " "), 413, "limit of 1 MB"],
  "an import of 20 MB": ["measurements", () => padded(20 * MB, "", "1"), 413, "limit of 16 MB"],
  "JSON nested half a million deep": ["tell", () => padded(MB, "", "[{"), 400, "deeper"],
  "JSON nested deep inside a field": [
    "tell",
    () => padded(MB, "point=1&outputs={", "["),
    400,
    "deeper",
  ],
  "too many parameters": ["", () => spec({ parameters: knobs(2001) }), 422, "limit is 2000"],
  "too many constraints": [
    "",
    () => spec({ constraints: times(2001, () => "x0 <= 1") }),
    422,
    "limit is 2000",
  ],
  "a long formula": ["", () => rule(padded(60_000, "", "x0+", "1 <= 9")), 422, "50000"],
  "long formulas together": [
    "",
    () => spec({ constraints: times(9, () => padded(45_000, "", "x0+", "1 >= 0")) }),
    422,
    "200000",
  ],
  "a deep formula": ["", () => rule(padded(40_000, "", "(", "x0")), 422, "deep"],
  "a tower of signs": ["", () => rule(padded(40_000, "", "-", "x0 <= 1")), 422, "deep"],
  "integers that cannot add up": [
    "",
    () =>
      spec({
        parameters: knobs(40, { max: 1000, step: 1 }),
        constraints: [`${times(40, (i) => `${2 * i + 6}*x${i}`).join(" + ")} == 100001`],
      }),
    422,
    "no feasible point",
  ],
  "curved rules on 2,000 knobs that leave no point": [
    "",
    () =>
      spec({
        parameters: knobs(2000),
        constraints: [`${times(2000, (i) => `x${i}^2`).join("+")} <= 1`, "x0 + x1 + x2 >= 2"],
      }),
    422,
    "no feasible point",
  ],
  "a long unknown field": ["tell", () => padded(MB, '{"', "a", '": 1}'), 422, "not a known"],
  "a long number": ["tell", () => padded(MB, '{"point":1,"value":"', "1", 'x"}'), 422, "value"],
  "a value of spaces": [
    "tell",
    () => padded(MB, '{"point":1,"value":"1', " ", 'x"}'),
    422,
    "value",
  ],
  "a string of escapes": ["tell", () => padded(MB, '{"note":"', '\\"'), 400, "not valid JSON"],
  "a form of escapes": ["tell", () => padded(MB, "point=1&note=", "%e9a"), 422, "note"],
  "a form of many fields": ["tell", () => times(1e5, (i) => `a${i}=1`).join("&"), 413, "fields"],
  "a form's key of brackets": [
    "tell",
    () => padded(MB, "point=1&a", "[", "=1"),
    422,
    "not a known",
  ],
  "a tell of many readings": [
    "tell",
    () => padded(MB, '{"measurements":[', "{},", "{}]}"),
    422,
    "limit",
  ],
  "a tell of many outputs": [
    "tell",
    () => `{"point":1,"value":1,"outputs":{${times(70_000, (i) => `"y${i}":true`)}}}`,
    413,
    "fields",
  ],
  "an import of empty lists": ["measurements", () => padded(IMPORT, "[", "[],"), 413, "Split"],
  "an import of empty objects": [
    "measurements",
    () => padded(IMPORT, "[", "{},", "{}]"),
    413,
    "Split",
  ],
  "an import of NaNs": [
    "measurements",
    () => padded(IMPORT, '{"vector":[', "NaN,", "1]}"),
    413,
    "Split",
  ],
  "an import of one long vector": [
    "measurements",
    () => padded(2 * MB, '{"value":1,"vector":[', '"",', "1]}"),
    422,
    "vector",
  ],
  "an import of many faults": [
    "measurements",
    () => JSON.stringify(times(50_000, () => ({ vector: times(10, () => true), value: 1 }))),
    422,
    "vector",
  ],
  "an import of many names": [
    "measurements",
    () => `{"value":1,"x":{${times(1e6, (i) => `"y${i}":1`)}}}`,
    413,
    "fields",
  ],
  "a CSV of too many rows": ["measurements", () => HEADER + "1,1,1\n".repeat(50_001), 413, "Split"],
  "a CSV of empty lines": ["measurements", () => padded(IMPORT, HEADER, "\n", "1"), 413, "Split"],
  "a CSV of bare commas": ["measurements", () => padded(IMPORT, HEADER, ","), 413, "Split"],
  "a CSV of one long cell": ["measurements", () => padded(IMPORT, HEADER, "1"), 422, "Row 2"],
  "a CSV of quotes": ["measurements", () => padded(IMPORT, `${HEADER}"`, '""'), 422, "Row 2"],
  "a CSV of ragged rows": [
    "measurements",
    () => HEADER + "1,1,1,\n".repeat(49_000) + "1,1,x\n",
    422,
    "Row 49002",
  ],
  "a CSV of long titles": [
    "measurements",
    () => padded(MB, "", `${`a${" ".repeat(240)}${"( ".repeat(120)},`.repeat(20)}\n`),
    422,
    "no column",
  ],
  "a CSV of wide titles": [
    "measurements",
    () => padded(MB, "", `${"a,;|\t".repeat(2000)}\n`),
    422,
    "no column",
  ],
};
