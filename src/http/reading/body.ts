import { Refusal } from "../../refusal.js";
import { readForm, unescapeForm } from "./form.js";
import { readJson } from "./json.js";

/** A body by what it holds, whatever its label says: clients label JSON as a form, or not at all. */
export function readBody(body: string): unknown {
  const text = body.trim();
  if (text === "" || text === "null") return {};
  if (/^['"]?[[{]/.test(text)) return readJson(text);
  if (/^%(7B|5B)/i.test(text)) return readJson(unescapeForm(text.replace(/=$/, "")));
  if (text.startsWith("--")) throw unreadable("It looks like a multipart upload, as from curl -F.");
  if (/^[\w.%[\]]+=/.test(text.slice(0, 1000))) return readForm(text);
  if (/^"?(System\.|@\{)/.test(text)) {
    throw unreadable("In PowerShell, pipe it to ConvertTo-Json -Depth 5.");
  }
  throw unreadable('Send an object, such as {"point": 1, "value": 2.5}.');
}

function unreadable(cure: string): Refusal {
  return new Refusal(400, `The body is neither a JSON object nor a form. ${cure}`);
}
