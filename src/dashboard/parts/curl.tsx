import type { JSX } from "preact";
import { token } from "../api/connection.js";

/** A curl command that posts to this very server. It names the token's variable, never the token. */
export function Curl({ path, body }: { path: string; body?: string }): JSX.Element {
  const parts = [
    `curl -X POST ${new URL(path, document.baseURI)}`,
    token.value && '-H "Authorization: Bearer $TUNELOOP_TOKEN"',
    body && `-d '${body.replaceAll("'", "\\u0027")}'`,
  ];
  return <pre>{parts.filter(Boolean).join(" \\\n  ")}</pre>;
}
