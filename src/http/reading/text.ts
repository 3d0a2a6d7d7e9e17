import { isUtf8 } from "node:buffer";
import { minBy } from "../../maths/vector.js";
import { badField } from "../../refusal.js";
import { quote } from "../../words.js";

const UTF8_MARK = "efbbbf";
const WESTERN = "windows-1252";
/** The code pages in which Windows and macOS save text, the likeliest first. */
const CODE_PAGES = [
  ...[WESTERN, "windows-1250", "windows-1251", "windows-1253", "windows-1254", "windows-1257"],
  ...["gb18030", "shift_jis", "big5", "euc-kr", "macintosh"],
];
/** A character of UTF-8 beyond ASCII, in bytes read as Latin-1; or else one stray byte. */
const CHARACTER_OR_STRAY =
  /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;
const SAMPLE_BYTES = 1 << 16;

export interface Decoded {
  readonly text: string;
  /** The encoding that was taken, if the bytes do not prove it. */
  readonly guess?: string;
}

/** A body as text, in whichever encoding a shell or a spreadsheet wrote it. */
export function decode(bytes: Buffer): string {
  return decodeFile(bytes).text;
}

/** `expected` has words that the text is likely to hold. They tell one code page from another. */
export function decodeFile(bytes: Buffer, expected: readonly string[] = []): Decoded {
  const wide = wideEncodingOf(bytes);
  if (wide) return { text: new TextDecoder(wide).decode(bytes) };
  if (isUtf8(bytes)) return { text: bytes.toString().replace(/^\ufeff/, "") };
  if (isMostlyUtf8(bytes)) {
    return { text: mended(bytes), guess: `UTF-8, with stray bytes in ${WESTERN}` };
  }
  const telling = expected.filter((word) => /\P{ASCII}/u.test(word)).slice(0, 100);
  const guess = minBy(telling.length > 0 ? CODE_PAGES : [WESTERN], (page) => {
    const sample = decodeAs(bytes.subarray(0, SAMPLE_BYTES), page).toLowerCase();
    return -telling.filter((word) => sample.includes(word.toLowerCase())).length;
  });
  return { text: decodeAs(bytes, guess), guess };
}

/** UTF-8, or else the code page of western Windows. */
export function decodeNarrow(bytes: Buffer): string {
  return isUtf8(bytes) ? bytes.toString() : decodeAs(bytes, WESTERN);
}

/** The text in the encoding that the user has named. Bytes that it cannot hold are refused. */
export function decodeNamed(bytes: Buffer, name: string): Decoded {
  const encoding = /^(cp|windows-?)?932$/i.test(name)
    ? "shift_jis"
    : name.replace(/^cp936$/i, "gbk");
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    return { text: decoder.decode(bytes, { stream: true }) + decoder.decode() };
  } catch (error) {
    const fault = error instanceof RangeError ? "is not known" : "does not fit the file";
    throw badField("encoding", `${quote(name)} ${fault}. Try utf-8, ${CODE_PAGES.join(", ")}.`);
  }
}

function decodeAs(bytes: Buffer, encoding: string): string {
  // Without `stream`, some releases of Node 20 read windows-1252 as Latin-1.
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function isMostlyUtf8(bytes: Buffer): boolean {
  if (bytes.toString("hex", 0, 3) === UTF8_MARK) return true;
  let lead = 0;
  for (const [, character] of bytes.toString("latin1").matchAll(CHARACTER_OR_STRAY)) {
    lead += character ? 1 : -1;
  }
  return lead >= 0;
}

/** Text that was pasted into a UTF-8 file from a western code page. */
function mended(bytes: Buffer): string {
  const western = decodeAs(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), WESTERN);
  return bytes
    .toString("latin1")
    .replaceAll(CHARACTER_OR_STRAY, (found, character) =>
      character ? Buffer.from(found, "latin1").toString() : western[found.charCodeAt(0)],
    )
    .replace(/^\ufeff/, "");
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
