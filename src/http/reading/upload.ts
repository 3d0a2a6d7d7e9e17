import { decode } from "./text.js";

/** A body that is a file, for its route to read. */
export class Upload {
  constructor(readonly bytes: Buffer) {}
}

const HEAD_BYTES = 1 << 14;

/** By its first bytes: a zip archive, as .xlsx is, or the container of .xls and locked workbooks. */
export function isWorkbook(bytes: Buffer): boolean {
  return ["504b0304", "d0cf11e0"].includes(bytes.toString("hex", 0, 4));
}

/** A table's title may begin with a bracket, but not as a list of objects does. */
export function isJson(text: string): boolean {
  return /^('?\{|\[\s*[[{\]]|"\[?\{\s*(\\n\s*)?\\")/.test(text.trimStart().slice(0, 200));
}

export function isMultipart(text: string): boolean {
  return /^--.*\r\nContent-Disposition:/i.test(text.trimStart().slice(0, 200));
}

/** Whether a body is a table, and neither JSON nor a form. */
export function isSheet(bytes: Buffer): boolean {
  if (bytes[0] === "{".charCodeAt(0)) return false;
  if (isWorkbook(bytes)) return true;
  const head = decode(bytes.subarray(0, HEAD_BYTES)).trim();
  if (isJson(head) || isMultipart(head) || /^(?!sep=)[\w.%[\]]+=/i.test(head)) return false;
  return /^"?point"?[,;\t|]/i.test(head) || (/[\r\n]/.test(head) && /point|[,;\t|]/i.test(head));
}
