import type { JSX } from "preact";

/** A name that may wrap after its separators, as in QUAD:LI21:301, rather than in mid-word. */
export function Name({ text }: { text: string }): JSX.Element {
  const [first, ...rest] = text.split(/(?<=[:_./])(?=\w)/);
  return (
    <>
      {first}
      {rest.map((part) => [<wbr />, part])}
    </>
  );
}
