import { readWorksheet } from "./entries.js";
import { readImport } from "./import.js";

/** These are pure, so that a large file can be read on another thread. */
export const READERS = { import: readImport, worksheet: readWorksheet };
