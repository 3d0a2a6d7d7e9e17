import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { readingOf, variablesFor } from "../../src/cli/run/protocol.js";
import { changeBetween } from "../../src/cli/run/spec-change.js";
import { readSpec } from "../../src/cli/run/spec-file.js";
import { workspace } from "./workspace.js";

const YAML = "parameters:\n  - name: heat\n    min: 1e-3\n    max: 9\n    unit: °C\nbudget: 5\n";
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const specIn = (contents) => readSpec(join(workspace({ spec: contents }).folder, "spec"));

describe("a spec file", () => {
  const parameters = [{ name: "heat", min: 0.001, max: 9, unit: "°C" }];

  test.each([
    ["plain YAML", YAML],
    ["JSON indented with tabs", JSON.stringify({ parameters, budget: 5 }, null, "\t")],
    ["a byte-order mark", `\ufeff${YAML}`],
    ["UTF-16 and CRLF", utf16(YAML.replaceAll("\n", "\r\n"))],
    ["Windows-1252", Buffer.from(YAML, "latin1")],
    ["a decimal comma", YAML.replace("1e-3", "0,001")],
  ])("is read as %s", (_form, contents) => {
    expect(specIn(contents)).toMatchObject({ parameters, budget: 5 });
  });

  test.each([
    ["", /holds no spec/],
    [`${YAML}constraint: [heat <= 3]`, /Did you mean "constraints"/],
    [`${YAML}budget: 6`, /unique at line 7/],
    [`${YAML}---\nconstraints: [heat <= 3]`, /a second document begins at line 7. A spec is one/],
    [YAML.replace("max: ", "max:\u00a0"), /max:<no-break space>9/],
    ["parameters: [{ name: r, values: [1,5, 2,7] }]", /"1,5" is ambiguous/],
    ["parameters: [{ name: r, max: 1,5 }]", /"1,5" is ambiguous/],
    ["parameters: [{ name: s, choices: [N,N-dimethyl, THF] }]", /"N,N-dimethyl" is ambiguous/],
    ["parameters: [{ name: s, descriptors: { THF: [7,6, 66] } }]", /"7,6" is ambiguous/],
    [YAML.replace("9", "9,000"), /ambiguous/],
    [YAML.replace("9", ".nan"), /parameters\[0\]\.max/],
  ])("is refused with its cause: %#", (contents, cause) => {
    expect(() => specIn(contents)).toThrow(cause);
  });

  test("may have commas with no space, where they can mean only one thing", () => {
    const { parameters } = specIn(
      'parameters: [{ name: r,values: [1,2] }, { name: s, choices: ["1,4-dioxane","x", y] }]',
    );
    expect(parameters).toMatchObject([{ values: [1, 2] }, { choices: ["1,4-dioxane", "x", "y"] }]);
  });

  test("says which values were left blank", () => {
    const said = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => said.mockRestore());
    specIn(YAML.replace("unit: °C", "maxMove:"));
    expect(said).toHaveBeenCalledWith(expect.stringContaining("parameters[0].maxMove"));
  });
});

describe("an edit to a spec", () => {
  const changeTo = (yaml) => changeBetween(specIn(YAML), specIn(yaml));

  test.each([
    [`# A comment\n${YAML}goal: minimize`, undefined],
    [YAML.replace("9", "8"), { parameters: [{ name: "heat", max: 8 }] }],
    [
      YAML.replace("budget: 5", "constraints: heat <= 3"),
      { budget: null, constraints: ["heat <= 3"] },
    ],
  ])("becomes the smallest change: %#", (yaml, change) => {
    expect(changeTo(yaml)).toEqual(change);
  });

  test("lifts what is deleted, and may reweigh objectives", () => {
    const aims = (weight) => `${YAML}objectives: [{ name: y, goal: maximize${weight} }]\n`;
    const before = `${aims(", weight: 3")}batch: 4\npauseUnless: [y > 0]\nstopWhen: { value: 9 }`;
    expect(changeBetween(specIn(before), specIn(aims("")))).toEqual({
      ...{ batch: null, pauseUnless: [], stopWhen: null },
      objectives: [{ name: "y", weight: 1 }],
    });
  });

  test.each([
    [YAML.replace("budget: 5", "  - { name: time, min: 1, max: 2 }"), /Give it "was"/],
    [YAML.replace("max: 9", "step: 1"), /parameters\[0\]/],
    [YAML.replace("heat", "warmth"), /list of parameters/],
  ])("is refused where no change can say it: %#", (yaml, cause) => {
    expect(() => changeTo(yaml)).toThrow(cause);
  });
});

describe("a program's output", () => {
  const read = (output) => readingOf({ output: Buffer.from(output) });

  test.each([
    ["ready\n+1.5E+00\r\n\r\n", 1.5],
    ["10%\r100%\r0", 0],
    ["3,55", 3.55],
    [utf16("ready\r\n-2\r\n"), -2],
    ['{"value": 4}', 4],
  ])("gives its last line: %j", (output, value) => expect(read(output)).toEqual({ value }));

  test.each(["", "5\ndone", "1 2", "5 V", "0x10", "1,234", "nan", '{"value": 4'])(
    "is a failed reading, never a guess: %j",
    (output) => expect(read(output)).toEqual({ failed: true, note: expect.any(String) }),
  );
});

test("parameters that would share a variable get none", () => {
  const x = { "a-b": 1, "a:b": 2, PATH: 3 };
  expect(variablesFor("id", { id: 7, role: "plus", x, vector: [1, 2, 3] })).toEqual({
    TUNELOOP_X_PATH: "3",
    TUNELOOP_VECTOR: "1 2 3",
    TUNELOOP_POINT: "7",
    TUNELOOP_SESSION: "id",
  });
});

test.each([
  ["45%", { value: 45 }],
  ["-inf", { value: -Infinity }],
  ["45 V", { failed: true }],
])("a program that prints %j, where the unit is %%, tells %j", (line, reading) => {
  expect(readingOf({ output: Buffer.from(line) }, "%")).toMatchObject(reading);
});
