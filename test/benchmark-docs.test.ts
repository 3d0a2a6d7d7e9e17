import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { rewriteBlock } from "../bench/harness/blocks.js";

function pageWith(text) {
  const folder = mkdtempSync(join(tmpdir(), "tuneloop-blocks-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "page.md"), text);
  return join(folder, "page.md");
}

it("a table replaces its own block, and nothing else", () => {
  const others = "<!-- b -->\nkept\n<!-- /b -->\n";
  const page = pageWith(`Before\n<!-- a -->\nold\n<!-- /a -->\n${others}`);
  rewriteBlock(page, "a", "| $& |\n\n");
  expect(readFileSync(page, "utf8")).toBe(`Before\n<!-- a -->\n\n| $& |\n\n<!-- /a -->\n${others}`);
});

it("a page that lacks a marker is left as it was", () => {
  const page = pageWith("<!-- a -->\nprose");
  expect(() => rewriteBlock(page, "a", "table")).toThrow("<!-- /a -->");
  expect(readFileSync(page, "utf8")).toBe("<!-- a -->\nprose");
});
