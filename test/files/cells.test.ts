import { describe, expect, test } from "vitest";
import { READERS } from "../../src/http/files/readers.js";
import { NewSession } from "../../src/schemas/spec.js";

const FEED = { name: "feed", min: 0, max: 9, unit: "mL" };

function read(body, { parameters = [FEED], options = {}, ...more } = {}) {
  const spec = NewSession.parse({ parameters, ...more });
  return READERS.import({ bytes: Buffer.from(body), session: "s", spec, options, mostRows: 99 });
}

const rowWith = (title, cell) => read(`feed,value,${title}\n1,2,${cell}\n`).rows[0];

describe("a word for a failure", () => {
  const YES = [
    "TRUE",
    "WAHR",
    "VRAI",
    "VERDADERO",
    "ИСТИНА",
    "x",
    "Y",
    "ja",
    "1",
    "1.0",
    "-1",
    "✓",
  ];

  test.each(YES)("failed: %s is a failed reading", (cell) => {
    expect(rowWith("failed", cell)).toMatchObject({ failed: true, value: null });
  });

  test.each(["", "FALSE", "FALSCH", "faux", "N", "0", "0.0", "NA"])("failed: %j is not", (cell) => {
    expect(rowWith("failed", cell)).toMatchObject({ failed: false, value: 2 });
  });

  test.each([
    ["FAIL", "failed"],
    [" Error ", "failed"],
    ["COMPLETE", "ok"],
    ["Retracted", "retracted"],
  ])("state: %j is %s", (cell, state) => {
    expect(rowWith("state", cell)).toMatchObject({ state, failed: state === "failed" });
  });

  test.each([
    ["failed", "F"],
    ["failed", "maybe"],
    ["failed", "2"],
    ["failed", "0.5"],
    ["state", "PRUNED"],
    ["state", "1"],
  ])("%s: %s is refused, with its row", (title, cell) => {
    expect(() => rowWith(title, cell)).toThrow(`Row 2, column "${title}": "${cell}" is not under`);
  });
});

describe("a stray quote", () => {
  const noted = (notes, separator = ",") =>
    ["feed,value,note", ...notes.map((note, i) => `${i},${i + 10},${note}`)]
      .join("\r\n")
      .replaceAll(",", separator);

  test.each([",", ";", "\t"])("that would swallow rows is refused, between %j", (separator) => {
    const file = noted(["ok", '"5 inch pipe', "ok", 'used 2" hose'], separator);
    expect(() => read(file)).toThrow("Row 3 opens a quote");
  });

  test.each([
    [['"5 inch', 'hose of 2"', "ok"], "Row 2"],
    [["ok", '"5 inch', "ok"], "Row 3"],
  ])("in %j is refused at %s", (notes, row) => {
    expect(() => read(noted(notes))).toThrow(row);
  });

  test("in the first column is refused too", () => {
    expect(() => read('note,feed,value\n"5 inch,1,2\nok,3,4\n2" hose,5,6\n')).toThrow("Row 2");
  });

  test("inside a cell is kept, and so is a note of several lines", () => {
    const { rows } = read(noted(['used 2" hose', '"cloudy, then\nclear, at 5 min"', '3" pipe']));
    const notes = ['used 2" hose', "cloudy, then\nclear, at 5 min", '3" pipe'];
    expect(rows.map(({ note }) => note)).toEqual(notes);
  });
});

describe("an encoding", () => {
  const WORDS = [
    ["cp1251", "осадок", "eef1e0e4eeea"],
    ["gbk", "沉淀", "b3c1b5ed"],
    ["cp932", "沈殿", "92be9361"],
    ["windows-1250", "sraženina", "7372619e656e696e61"],
  ];
  const bytes = (...parts) =>
    Buffer.concat(
      parts.map((part) => (part.hex ? Buffer.from(part.hex, "hex") : Buffer.from(part))),
    );
  const GUESS = [expect.stringMatching("encoding was a guess")];

  test.each(WORDS)(
    "%s is read when it is named, and else said to be a guess",
    (encoding, note, hex) => {
      const file = bytes("feed,value,note\n1,2,", { hex }, "\n");
      expect(read(file, { options: { encoding } })).toMatchObject({
        rows: [{ note }],
        notices: [],
      });
      expect(read(file).notices).toEqual(GUESS);
    },
  );

  test.each(WORDS)("%s is told by the session's own names", (_, name, hex) => {
    const file = bytes({ hex }, ",value,note\n1,2,", { hex }, "\n");
    expect(read(file, { parameters: [{ name }] }).rows).toMatchObject([{ note: name }]);
  });

  test("one stray byte leaves the rest of UTF-8 whole", () => {
    const { rows, notices } = read(bytes("feed,value,note\n1,2,trübe 沉淀\n3,4,5", { hex: "b0" }));
    expect([rows.map(({ note }) => note), notices]).toEqual([["trübe 沉淀", "5°"], GUESS]);
  });

  test.each([
    ["utf-8", "does not fit"],
    ["klingon", "is not known"],
  ])("%s, named for other bytes, is refused", (encoding, cause) => {
    const file = bytes("feed,value,note\n1,2,", { hex: "eef1" });
    expect(() => read(file, { options: { encoding } })).toThrow(cause);
  });
});

describe("a unit after a number", () => {
  const objectives = [{ name: "yield", goal: "maximize", unit: "%" }];

  test("is dropped where it is the column's", () => {
    const { rows } = read("feed,yield,sem\n2.5 ml,45%,1.5 %\n", { objectives });
    expect(rows).toMatchObject([{ vector: [2.5], outputs: { yield: 45 }, stderr: 1.5 }]);
    expect(read("feed,value (%)\n1,45%\n").rows).toMatchObject([{ value: 45 }]);
  });

  test.each(["2.5 L,1", "2.5 ML,1", "1,45%", "1,<5", "1,45 ± 2"])("is refused in %s", (row) => {
    expect(() => read(`feed,value\n${row}\n`)).toThrow("Row 2");
  });
});

test("full-width digits are digits, but a superscript is not", () => {
  expect(read("feed,value\n１,－４．５\n").rows).toMatchObject([{ vector: [1], value: -4.5 }]);
  expect(() => read("feed,value\n1,10²\n")).toThrow("Row 2");
});

test("a row of means under the table is refused, unless all are means", () => {
  expect(() => read("run,feed,value\na,1,2\nb,3,4\nMean,2,3\n")).toThrow(/Row 4.*mean/);
  expect(() => read("run,feed,value\na,1,2\nb,3,4\nTotal (n=2),4,6\n")).toThrow(/Row 4.*total/);
  expect(read("kind,feed,value\nmean,1,2\nmean,3,4\n").rows).toHaveLength(2);
});

describe("an error bar", () => {
  test.each(["stderr", "SEM", "std err", "Std. Error", "value_se", "±"])(
    "may be titled %s",
    (title) => {
      expect(rowWith(title, "0.25").stderr).toBe(0.25);
    },
  );

  test("is not a standard deviation, which is named as skipped", () => {
    const { rows, skipped } = read("point,feed,value,sd,session,empty\n7,1,2,0.25,am,\n");
    expect([rows[0].stderr, skipped]).toEqual([undefined, ["point", "sd", "session"]]);
  });

  test("is not taken from a knob or an output of that name", () => {
    const { rows } = read("feed,value,sem\n1,2,3\n", { outputs: ["SEM"] });
    expect([rows[0].outputs, rows[0].stderr]).toEqual([{ SEM: 3 }, undefined]);
  });

  test("below 0 is refused", () => {
    expect(() => rowWith("sem", "-1")).toThrow(/Row 2.*error bar/);
  });
});

describe("a choice", () => {
  const choices = ["THF", "Co", "CO", "None", "0.10", "2", "=A", "2,2'-bipy"];
  const choiceIn = (cell) => {
    const { rows } = read(`c;value\n${cell};1\n`, { parameters: [{ name: "c", choices }] });
    return choices[rows[0].vector[0]];
  };

  test.each([
    [" thf ", "THF"],
    ["CO", "CO"],
    ["None", "None"],
    ["0,1", "0.10"],
    ["2.0", "2"],
    ["'=A", "=A"],
    ["2,2’-Bipy", "2,2'-bipy"],
  ])("written %j is %s", (cell, choice) => {
    expect(choiceIn(cell)).toBe(choice);
  });

  test.each([
    ["TFH", /Row 2.*"THF"/],
    ["co", /Row 2.*no choice/],
    ["1", /Row 2.*no choice/],
    ["", /Row 2.*empty/],
  ])("written %j is refused", (cell, cause) => {
    expect(() => choiceIn(cell)).toThrow(cause);
  });
});
