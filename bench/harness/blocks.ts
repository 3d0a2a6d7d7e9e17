import { readFileSync, writeFileSync } from "node:fs";

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->` in a Markdown file. */
export function rewriteBlock(file: string | URL, name: string, text: string): void {
  const page = readFileSync(file, "utf8");
  const [opening, closing] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const [from, to] = [page.indexOf(opening), page.indexOf(closing)];
  if (from < 0 || to < from) throw new Error(`${file} lacks ${opening} or ${closing}.`);
  writeFileSync(file, `${page.slice(0, from)}${opening}\n\n${text.trim()}\n\n${page.slice(to)}`);
}
