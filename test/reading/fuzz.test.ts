import fc from "fast-check";
import { expect, test } from "vitest";
import { READERS } from "../../src/http/files/readers.js";
import { readBody } from "../../src/http/reading/body.js";
import { NotANumber, readNumber } from "../../src/number.js";
import { decode } from "../../src/http/reading/text.js";
import { validate } from "../../src/http/reading/validate.js";
import { Refusal } from "../../src/refusal.js";
import { Import, Tell } from "../../src/schemas/requests.js";
import { Change, NewSession } from "../../src/schemas/spec.js";

const check = (arbitrary, property, numRuns = 400) =>
  fc.assert(
    fc.property(arbitrary, (value) => void property(value)),
    { seed: 1, numRuns },
  );

const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const soupOf = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 24, size: "max" }).map((list) => list.join(""));

function readsOrRefuses(read) {
  try {
    read();
  } catch (error) {
    if (!(error instanceof Refusal && error.status < 500)) throw error;
  }
}

const SPEC = NewSession.parse({ parameters: [{ name: "a" }, { name: "b" }] });
const readRows = (text, kind = "import") =>
  READERS[kind]({ bytes: Buffer.from(text), session: "s", spec: SPEC, options: {}, mostRows: 100 })
    .rows;

test("valid JSON is read exactly as JSON.parse reads it", () => {
  const tricky = soupOf("NaN", ":", ",", "[", "{", '"', "\\", "+1", "\r\n", " ");
  const leaves = fc.oneof(fc.jsonValue({ maxDepth: 3 }), tricky);
  check(fc.dictionary(tricky, leaves), (body) => {
    for (const text of [JSON.stringify(body), JSON.stringify(body, null, "\t")]) {
      expect(readBody(text)).toEqual(JSON.parse(text));
    }
  });
});

test("a number comes through every spelling to its last bit, or is refused as ambiguous", () => {
  const readings = fc.oneof(
    finite,
    fc.integer({ min: -2e6, max: 2e6 }).map((n) => n / 1000),
  );
  check(readings, (value) => {
    const scpi = `${value < 0 ? "" : "+"}${value.toExponential().toUpperCase()}`;
    for (const body of [`{"value":"${scpi}\\r\\n"}`, `{"value":${scpi}}`, `value=${scpi}`]) {
      expect(validate(Tell, readBody(body)).value).toBe(value);
    }
    const german = String(value).replace(".", ",");
    const couldBeThousands =
      Math.abs(value) >= 1 && Math.abs(value) < 1000 && /,\d{3}$/.test(german);
    expect(readNumber(german)).toEqual(couldBeThousands ? expect.any(NotANumber) : value);
  });
});

test("a text that is read as a number is that number", () => {
  check(
    soupOf(..."0123456789.,+-eE x").map((text) => text.slice(0, 6)),
    (text) => {
      const number = readNumber(text);
      if (number instanceof NotANumber) return;
      expect(text).toMatch(/\d/);
      expect(number).toBe(Number(text.replace(",", ".")));
    },
    5000,
  );
});

test("text comes through a form, and through each encoding", () => {
  check(fc.string({ unit: "grapheme" }), (text) => {
    const note = `note ${text}`;
    expect(readBody(new URLSearchParams({ note }).toString()).note).toBe(note);
    for (const encoding of ["utf8", "utf16le"]) {
      expect(decode(Buffer.from(`\ufeff${note}`, encoding))).toBe(note);
    }
  });
});

test("any bytes are read or refused, never a fault", () => {
  const pieces = [..."{}[]\",:=&%+-.\\' \r\n\0;\t", "NaN", "1", "1e9", "%7B", "%ff", "é", "null"];
  const words = ["point", "value", "outputs", "__proto__", '"point":', '"measurements":', "a,b,"];
  const bytes = fc.oneof(fc.uint8Array(), soupOf(...pieces, ...words));
  check(bytes, (body) => {
    const text = decode(Buffer.from(body));
    readsOrRefuses(() => validate(Tell, readBody(text)));
    readsOrRefuses(() => readRows(body));
    readsOrRefuses(() => readRows(`point,value\n${text}`, "worksheet"));
    readsOrRefuses(() => readRows(`a,b,value\n${text}`));
  });
});

test("any JSON under the known names is read or refused, never a fault", () => {
  const names = fc.constantFrom(
    ...["parameters", "name", "min", "method", "a", "anchor", "classes", "constraints", "budget"],
    ...["measurements", "point", "value", "x", "outputs", "failed", "constructor", "__proto__"],
  );
  const leaves = fc.constantFrom(null, true, 0, -1.5, "", "spsa", "truncated", "1,234", "{", "[1");
  const { tree } = fc.letrec((tie) => ({
    tree: fc.dictionary(names, tie("node"), { maxKeys: 2, minKeys: 1 }),
    node: fc.oneof({ maxDepth: 4 }, leaves, tie("tree"), fc.array(tie("node"), { maxLength: 2 })),
  }));
  check(tree, (body) => {
    for (const schema of [NewSession, Change, Tell, Import]) {
      readsOrRefuses(() => validate(schema, body));
    }
  });
});

test("a table in any locale is read right, or refused as ambiguous", () => {
  const cell = fc.tuple(fc.integer({ min: -3e6, max: 3e6 }), fc.constantFrom(1, 10, 1000));
  const row = fc.array(
    cell.map(([n, scale]) => n / scale),
    { minLength: 3, maxLength: 3 },
  );
  const table = fc.record({
    rows: fc.array(row, { minLength: 1, maxLength: 3 }),
    locale: fc.constantFrom(["en", ","], ["en", "\t"], ["de", ";"], ["fr", ";"]),
    useGrouping: fc.boolean(),
  });
  check(table, ({ rows, locale: [language, separator], useGrouping }) => {
    const { format } = new Intl.NumberFormat(language, { useGrouping });
    const lines = rows.map((cells) => cells.map((value) => `"${format(value)}"`).join(separator));
    let read;
    try {
      read = readRows([["a", "b", "value"].join(separator), ...lines].join("\r\n"));
    } catch (error) {
      return expect(error.message).toMatch("ambiguous");
    }
    expect(read.map(({ vector, value }) => [...vector, value])).toEqual(rows);
  });
});
