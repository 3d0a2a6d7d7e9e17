import { describe, expect, test } from "vitest";
import { expectProblem, ONE_KNOB } from "../support/problems.js";
import { send, utf16 } from "../support/send.js";
import { useServer } from "../support/server.js";

const server = useServer();
const FORM = "application/x-www-form-urlencoded";
const JSON_TYPE = "application/json";

/** Sends a tell to a fresh session, and gives the reply and what was stored. */
async function told(body, label?, spec = {}) {
  const session = await server.create({ ...ONE_KNOB, ...spec });
  await session.ask();
  const reply = await send(`${server.url}${session.path}/tell`, body, label);
  return { reply, stored: await session.measurements() };
}

const withValue = (value) => `{"point": 1, "value": ${value}}`;
const create = (body, label?) => send(`${server.url}/v1/sessions`, body, label);

describe("JSON is read", () => {
  const body = '{"point":1,"value":1.5e+3,"note":"5% + 20 °C & a=b"}';
  const stored = [{ value: 1500, state: "ok", note: "5% + 20 °C & a=b" }];

  test.each([FORM, "text/plain", "text/csv", "json", "application/json;;", "", undefined])(
    "under the label %j",
    async (label) => expect((await told(body, label)).stored).toMatchObject(stored),
  );

  test.each([
    ["with a byte-order mark", `\ufeff${body}`],
    ["in UTF-16", utf16(`\ufeff${body}\r\n`)],
    ["in big-endian UTF-16 with no mark", utf16(body).swap16()],
    ["in Windows-1252", Buffer.from(body, "latin1")],
    ["encoded twice", JSON.stringify(body)],
    ["escaped as a form", encodeURIComponent(body)],
  ])("%s", async (_, bytes) => expect((await told(bytes, FORM)).stored).toMatchObject(stored));
});

test.each([
  ["point=1&value=1.2E+03", { value: 1200 }],
  ["point=1&value=%2B1.2E%2B03%0D%0A", { value: 1200 }],
  ["value=+1.2E-03&point=1", { value: 0.0012 }],
  ["point=1&value=3%2C55", { value: 3.55 }],
  ["point=1&value=NaN", { value: null, state: "failed" }],
  ["point=1&failed=1", { value: null, state: "failed" }],
  ["point=1&failed=False&value=2", { value: 2, state: "ok" }],
  ["point=1&value=2&note=at+20%C2%B0C", { note: "at 20°C" }],
  ["point=1&value=2&note=at+20%B0C", { note: "at 20°C" }],
  ["point=1&value=2&applied.x=5E-01", { vector: [0.5] }],
  ["point=1&value=2&applied%5Bx%5D=0.5", { vector: [0.5] }],
  ['point=1&value=2&applied={"x":0.5}', { vector: [0.5] }],
])("the form %s is stored as %j", async (body, expected) => {
  expect((await told(body, FORM)).stored).toMatchObject([expected]);
});

test.each([
  ['"+1.234E-03\\r\\n"', 0.001234],
  ['"+1.234E-03\r\n"', 0.001234],
  ["+1.234E-03\r\n", 0.001234],
  ['"3,55"', 3.55],
  ['"-0,125"', -0.125],
  ['"1234,567"', 1234.567],
  ['"1,234E+0"', 1.234],
  ['"1.234"', 1.234],
  ['" .5 "', 0.5],
  ['"−2"', -2],
  ["0", 0],
  ["9.8e37", 9.8e37],
])("the value %j is %d", async (text, value) => {
  expect((await told(withValue(text), JSON_TYPE)).stored).toMatchObject([{ value, state: "ok" }]);
});

test.each([
  ...["null", "NaN", "nan", "Infinity", "-Infinity", "Inf", "+Inf", "1e999", "-1e999"],
  ...["9.9e37", "-9.9e37", "9.91e37", "1e300", '"NaN"', '"-Inf"', '"1e999"', '"+9.90000E+37\\n"'],
])("the value %s is a failed reading, alone or in a list", async (text) => {
  for (const body of [withValue(text), `{"measurements": [${withValue(text)}]}`]) {
    const { reply, stored } = await told(body, JSON_TYPE);
    expect(reply.body.used).toBe(1);
    expect(stored).toMatchObject([{ value: null, state: "failed" }]);
  }
});

test("an output is read as a value is", async () => {
  const body = '{"point":1,"value":1,"outputs":{"p":"3,55","q":NaN,"r":9.9e37},"note":"NaN, +1"}';
  expect((await told(body, JSON_TYPE, { outputs: ["p", "q", "r"] })).stored).toMatchObject([
    { outputs: { p: 3.55, q: null, r: null }, note: "NaN, +1" },
  ]);
});

test.each([
  ['{"point": 1}', 422, "value: is missing"],
  ...['""', '" "', "[]", "[2]", "{}", "true", "false", '"0x10"', '"1 2"', '"5 V"', '"1_000"'].map(
    (text) => [withValue(text), 422, "value"],
  ),
  [withValue('"1,234"'), 422, /ambiguous.*1\.234 or 1234/],
  [withValue('"-12,500\\r\\n"'), 422, "ambiguous"],
  [withValue('"1,234.5"'), 422, "value"],
  [withValue('"+1.2E+00,+3.4E+00"'), 422, "value"],
  [withValue("3,55"), 400, "decimal comma"],
  [withValue("1+2"), 400, "not valid JSON"],
  [withValue("NaN5"), 400, "not valid JSON"],
  ['{"point": 1, "value": 1, "value": 2}', 400, "twice"],
  ['{"point": 1, "value": 1, "v\\u0061lue": 2}', 400, "twice"],
  ['{"point": 1, "value": 1, "applied": {"x": NaN}}', 422, "applied.x"],
  ['{"point": 1, "value": 1, "__proto__": {"failed": true}}', 422, "__proto__"],
  ['{"point": 1, "value": 71.', 400, "not valid JSON"],
  ['{"point": true, "value": 1}', 422, "point"],
  ["point=1&value=", 422, "value"],
  ["point=1&value", 422, "value"],
  ["point=1&value=1,234", 422, "ambiguous"],
  ["point=1&value=1+234", 422, "value"],
  ["point=1&value=1&value=2", 400, "twice"],
  ["'{point:1,value:2}'", 400, "cmd.exe"],
  ["{point:1,value:2}", 400, "cmd.exe"],
  ["{'point': 1, 'value': 2}", 400, "json.dumps"],
  ["System.Collections.Hashtable", 400, "PowerShell"],
  ['"System.Collections.Hashtable"', 400, "PowerShell"],
  ['{"measurements": ["System.Collections.Hashtable"]}', 422, /PowerShell.*-Depth/],
  ['{"point": 1, "value": 1, "outputs": "System.Collections.Hashtable"}', 422, "-Depth"],
  [withValue('"System.Object[]"'), 422, "-Depth"],
  ["", 422, "point"],
])("%j is refused, naming the cause", async (body, status, cause) => {
  const { reply, stored } = await told(body, JSON_TYPE);
  expectProblem(reply, status, cause);
  expect(stored).toEqual([]);
});

test.each([JSON_TYPE, FORM, undefined])("an empty POST labelled %j is an ask", async (label) => {
  const session = await server.create(ONE_KNOB);
  const reply = await send(`${server.url}${session.path}/ask`, "", label);
  expect(reply.body).toEqual(await session.ask());
  expect((await send(`${server.url}${session.path}/pause`, "", label)).status).toBe(200);
  await server.http.delete(session.path).set("content-type", JSON_TYPE).expect(204);
});

test("MATLAB's one object for a list, and its [] for a field left out", async () => {
  const parameters = { name: "x", min: 0, max: 1, step: [], start: null };
  const spec = { parameters, constraints: "x <= 0.5", outputs: "y", budget: [] };
  const method = { name: "truncated", a: 0.1, anchor: 0.25, order: "4" };
  expect((await create(JSON.stringify({ ...spec, method }))).body).toMatchObject({
    ...{ parameters: [{ name: "x" }], constraints: ["x <= 0.5"], outputs: ["y"] },
    method: { a: [0.1], anchor: [0.25], order: 4 },
  });
  const { stored } = await told('{"measurements": {"point": 1, "value": 2}, "note": []}');
  expect(stored).toMatchObject([{ value: 2 }]);
});

test("a spec that PowerShell has cut short is refused", async () => {
  expectProblem(await create('{"parameters": ["@{name=x; min=0}"]}'), 422, "-Depth");
});
