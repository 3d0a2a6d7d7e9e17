import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { strToU8, zipSync } from "fflate";
import { send } from "../support/send.js";

export const rowsOf = (csv) => parse(csv, { bom: true, columns: true });
export const csvOf = (rows, options = {}) => stringify(rows, { header: true, ...options });

export const upload = (session, route, body) =>
  send(`${session.server.url}${session.path}/${route}`, body, "text/csv");

export async function importInto(server, spec, body, query = "") {
  const session = await server.create({ method: { name: "spsa" }, ...spec });
  const reply = await upload(session, `measurements${query}`, body);
  return { session, reply, stored: await session.measurements() };
}

/** A cell's `s` is its place in this list. */
export const STYLES = { plain: 0, percent: 1, date: 2, twoPlaces: 3, quotedPercent: 4 };
const STYLE_SHEET = `<styleSheet>
  <numFmts><numFmt numFmtId="164" formatCode="0.0&quot;%&quot;"/></numFmts>
  <cellXfs>${[0, 10, 14, 2, 164].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs>
</styleSheet>`;

/**
 * An .xlsx file with these sheets, each `{ name, rows, state }`. A cell is a number, a text, null for
 * none, or `{ xml }`: what follows its address.
 */
export function workbook(sheets, { properties = "", edit = (parts) => parts } = {}) {
  const strings = [];
  const cellXml = (cell) => {
    if (typeof cell === "number") return `><v>${cell}</v>`;
    return cell.xml ?? `t="s"><v>${strings.push(cell) - 1}</v>`;
  };
  const rowXml = (cells, i) => {
    const address = (k) => `${String.fromCharCode(65 + k)}${i + 1}`;
    const given = cells.map((c, k) => (c === null ? "" : `<c r="${address(k)}" ${cellXml(c)}</c>`));
    return `<row r="${i + 1}">${given.join("")}</row>`;
  };
  const link = (id, type, target) =>
    `<Relationship Id="${id}" Type="relationships/${type}" Target="${target}"/>`;
  const parts = {};
  // The files are numbered backwards, as they are once sheets have been dragged about.
  const fileOf = (k) => `worksheets/sheet${sheets.length - k}.xml`;
  for (const [k, { rows }] of sheets.entries()) {
    const data = rows.map(rowXml).join("");
    parts[`xl/${fileOf(k)}`] = `<worksheet><sheetData>${data}</sheetData></worksheet>`;
  }
  const listed = sheets.map(
    ({ name = "Sheet", state = "visible" }, k) =>
      `<sheet name="${name}" state="${state}" r:id="r${k}"/>`,
  );
  const escaped = strings.map((text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;"));
  Object.assign(parts, {
    "xl/workbook.xml": `<workbook><sheets>${listed.join("")}</sheets>${properties}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>
      ${sheets.map((_, k) => link(`r${k}`, "worksheet", fileOf(k))).join("")}
      ${link("s", "sharedStrings", "/xl/sharedStrings.xml")}${link("f", "styles", "styles.xml")}
    </Relationships>`,
    "xl/sharedStrings.xml": `<sst>${escaped.map((t) => `<si><t>${t}</t></si>`).join("")}</sst>`,
    "xl/styles.xml": STYLE_SHEET,
  });
  const files = Object.entries(edit(parts)).map(([path, xml]) => [path, strToU8(xml)]);
  return Buffer.from(zipSync(Object.fromEntries(files)));
}
