import { Measurement } from "../../schemas/replies.js";
import { EarlierReading, Import } from "../../schemas/requests.js";
import type { Spec } from "../../schemas/spec.js";
import type { ImportRow } from "../../sessions/commands/import.js";
import { count } from "../../words.js";
import { readJson } from "../reading/json.js";
import { dropUnits } from "../reading/units.js";
import { isJson } from "../reading/upload.js";
import { validate } from "../reading/validate.js";
import { isSessionMark, sessionMark } from "./columns.js";
import { contentsOf, open, type Contents, type SentFile } from "./open.js";
import { Sheet } from "./sheet.js";

export function readImport(file: SentFile): Contents<ImportRow> {
  const { spec, options, mostRows } = file;
  const { source, notices } = open(file);
  if (typeof source === "string" && isJson(source)) return readJsonImport(source, spec, notices);
  const sheet = new Sheet(source, spec, options, { key: "settings", mostRows });
  const rows = sheet.rows.flatMap((row): ImportRow | [] => {
    const [outcome, mark] = [sheet.outcomeIn(row), sheet.markIn(row)];
    // A worksheet may be imported with some of its points not measured.
    if (!outcome && isSessionMark(mark)) return [];
    const vector = sheet.settingIn(row);
    if (vector.includes(undefined)) throw sheet.lacks(row, sheet.knobs[vector.indexOf(undefined)]);
    if (!outcome) throw sheet.lacks(row, sheet.readings[0]);
    const isOwn = mark === sessionMark(file.session);
    return { vector: vector as number[], ...outcome, ...(isOwn && { point: sheet.pointIn(row) }) };
  });
  if (rows.length === 0) throw sheet.lacks(sheet.rows[0], sheet.readings[0]);
  const blank = sheet.rows.length - rows.length;
  if (blank > 0) notices.push(`Passed over ${count(blank, "row")} with no reading.`);
  return contentsOf(rows, sheet.skipped, notices);
}

function readJsonImport(text: string, spec: Spec, notices: string[]): Contents<ImportRow> {
  const given = readJson(text) as object;
  const isBare = Array.isArray(given) || "x" in given || "vector" in given;
  const body = isBare ? { measurements: given } : (given as { measurements?: unknown });
  dropUnits(body, () => spec);
  const { measurements } = validate(Import, body);
  const objects = [body.measurements].flat().filter((row) => typeof row === "object");
  const fields = new Set(objects.flatMap((row) => Object.keys(row ?? {})));
  const unknown = [...fields].filter(
    (field) => ![EarlierReading, Measurement].some(({ shape }) => Object.hasOwn(shape, field)),
  );
  return contentsOf(measurements, unknown, notices);
}
