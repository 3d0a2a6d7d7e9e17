import { Parser } from "saxen";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** What to do as each element ends, by its name, or by its parent's and its own as in `row/c`. */
export type Visitors = Record<
  string,
  (attributes: Attributes, text: string, parent: Attributes) => void
>;

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Reads XML in one pass. Prefixes are dropped, since each writer of workbooks picks its own. */
export function visitXml(xml: string, visitors: Visitors): void {
  const byPath = new Map(Object.entries(visitors));
  const open = [{ name: "", attributes: {} as Attributes, text: "" }];
  const parser = new Parser();
  parser.on("openTag", (name, attributesOf, decode) => {
    const attributes: Record<string, string> = {};
    for (const [key, value] of Object.entries(attributesOf())) {
      attributes[localName(key)] = decode(value);
    }
    open.push({ name: localName(name), attributes, text: "" });
  });
  parser.on("text", (text, decode) => (open.at(-1)!.text += decode(text)));
  parser.on("cdata", (text) => (open.at(-1)!.text += text));
  parser.on("closeTag", () => {
    const { name, attributes, text } = open.pop()!;
    const parent = open.at(-1)!;
    (byPath.get(`${parent.name}/${name}`) ?? byPath.get(name))?.(
      attributes,
      text,
      parent.attributes,
    );
  });
  parser.parse(xml);
  if (open.length > 1) throw new Error("a part of it is cut short");
}
