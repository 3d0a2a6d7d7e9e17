import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { whole } from "../format.js";
import { useIsPaper } from "./paper.js";

interface Props {
  names: readonly string[];
  /** The most to show at once. */
  size: number;
  /** The most to show in a report. Left out, all are. */
  paperSize?: number;
  /** Draws the chosen ones, given their places in `names`. */
  children(places: number[]): ComponentChildren;
}

/** Shows a few named things whole, and thousands a page at a time with a search. */
export function Shortlist({ names, size, paperSize = Infinity, children }: Props): JSX.Element {
  const [{ search, first }, setView] = useState({ search: "", first: 0 });
  const sought = search.trim().toLowerCase();
  const found = names.flatMap((name, i) => (name.toLowerCase().includes(sought) ? [i] : []));
  if (useIsPaper()) {
    return (
      <>
        {children(found.slice(0, paperSize))}
        {names.length > paperSize && (
          <p class="hint">The other {whole(names.length - paperSize)} are left out.</p>
        )}
      </>
    );
  }
  return (
    <>
      {children(found.slice(first, first + size))}
      {names.length > size && (
        <div class="pager">
          <input
            type="search"
            aria-label="Find by name"
            placeholder="Find by name"
            value={search}
            onInput={({ currentTarget }) => setView({ search: currentTarget.value, first: 0 })}
            onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
          />
          <Pager
            {...{ first, size, total: found.length }}
            turnTo={(place) => setView({ search, first: place })}
          />
        </div>
      )}
    </>
  );
}

interface PagerProps {
  first: number;
  size: number;
  total: number;
  turnTo(first: number): void;
}

function Pager({ first, size, total, turnTo }: PagerProps): JSX.Element {
  const last = Math.min(total, first + size);
  return (
    <>
      <span>
        {total === 0 ? "None found" : `${whole(first + 1)}–${whole(last)} of ${whole(total)}`}
      </span>
      <button type="button" disabled={first === 0} onClick={() => turnTo(first - size)}>
        Previous
      </button>
      <button type="button" disabled={last === total} onClick={() => turnTo(last)}>
        Next
      </button>
    </>
  );
}
