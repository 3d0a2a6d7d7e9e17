import { isUtf8 } from "node:buffer";

const UTF8_MARK = "efbbbf";

/** A body as text, in whichever encoding a shell or a spreadsheet wrote it. */
export function decode(bytes: Buffer): string {
  const wide = wideEncodingOf(bytes);
  return wide ? new TextDecoder(wide).decode(bytes) : decodeNarrow(bytes).replace(/^\ufeff/, "");
}

/** UTF-8, or else the code page of western Windows. */
export function decodeNarrow(bytes: Buffer): string {
  if (isUtf8(bytes) || bytes.toString("hex", 0, 3) === UTF8_MARK) return bytes.toString();
  // Without `stream`, some releases of Node 20 read this code page as Latin-1.
  return new TextDecoder("windows-1252").decode(bytes, { stream: true });
}

/** By the byte-order mark, or else by the zero bytes that ASCII characters have in UTF-16. */
function wideEncodingOf(bytes: Buffer): string | undefined {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (!bytes.includes(0)) return undefined;
  const sample = bytes.subarray(0, 200);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) <= sample.length / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}
