import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, it } from "vitest";

const SPACE = fileURLToPath(new URL("../../src/space", import.meta.url));

/** Imports of types count too: they tie the reader's understanding in the same knot. */
function importsOf(file) {
  return ts
    .preProcessFile(readFileSync(file, "utf8"))
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName }) => join(dirname(file), fileName.replace(/js$/, "ts")))
    .filter((path) => path.startsWith(SPACE));
}

it("no file of src/space imports itself, however indirectly", () => {
  const files = readdirSync(SPACE, { recursive: true }).filter((name) => name.endsWith(".ts"));
  const left = new Map(files.map((name) => [join(SPACE, name), importsOf(join(SPACE, name))]));
  expect([...left.values()].flat().length).toBeGreaterThan(files.length);
  // Files that import none of those left are peeled off, until only circles remain.
  for (let before; before !== left.size;) {
    before = left.size;
    for (const [file, imports] of left) if (!imports.some((i) => left.has(i))) left.delete(file);
  }
  expect([...left.keys()]).toEqual([]);
});
