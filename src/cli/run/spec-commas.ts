import { isPair, isScalar, visit, type Document } from "yaml";
import { quote } from "../../words.js";

/** Lists whose items may be decimals, or names such as 1,4-dioxane. */
const LISTS_OF_LEVELS = ["values", "choices", "descriptors"];

/** Between brackets YAML splits at every comma, so it would read [1,5, 2,7] as four numbers. */
export function refuseAmbiguousCommas(document: Document, text: string): void {
  const refuseIfJoined = (left: unknown, right: unknown): void => {
    if (!isScalar(left) || !isScalar(right) || left.type !== "PLAIN" || right.type !== "PLAIN")
      return;
    const [[from, end], [next, to]] = [left.range!, right.range!];
    if (text.slice(end, next) !== ",") return;
    throw new Error(
      `${quote(text.slice(from, to))} is ambiguous. Write decimals with a point, put a name that ` +
        "has a comma in quotes, and put a space after each comma between items.",
    );
  };
  visit(document, {
    Map(_, { items }) {
      for (const [i, { key, value }] of items.entries()) {
        if (value === null) refuseIfJoined(items[i - 1]?.value, key);
      }
    },
    Seq(_, { items, range }, path) {
      const holdsLevels = path.some(
        (node) => isPair(node) && LISTS_OF_LEVELS.includes(String(node.key)),
      );
      if (!holdsLevels || !/,\s/.test(text.slice(range![0], range![1]))) return;
      items.forEach((item, i) => refuseIfJoined(items[i - 1], item));
    },
  });
}
