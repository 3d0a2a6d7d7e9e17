import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { LIMITS } from "../../limits.js";
import type { SessionPage } from "../../schemas/replies.js";
import { get, SESSIONS } from "../api/request.js";
import { useLoaded } from "../api/use-loaded.js";
import { addressOf, useTitle } from "../route.js";
import { SessionRow } from "./row.js";
import { Welcome } from "./welcome.js";

const PAGE_SIZE = 30;

export function ListPage(): JSX.Element {
  useTitle("Sessions");
  // The cursor of each page turned so far.
  const [query, setQuery] = useState({ search: "", cursors: [] as number[] });
  const { search, cursors } = query;
  const page = useLoaded(
    async () => ({ ...(await pageAt(search, cursors.at(-1))), query }),
    [query],
    { polls: true },
  );
  if (!page) return <p class="loading">Loading…</p>;

  const isFiltered = [query, page.query].some((q) => q.search !== "" || q.cursors.length > 0);
  if (page.sessions.length === 0 && !isFiltered) return <Welcome />;
  const turnTo = (to: number[]): void => setQuery({ search, cursors: to });
  return (
    <>
      <header class="page-head">
        <h1>Sessions</h1>
        <div class="tools">
          <input
            type="search"
            aria-label="Search by name"
            placeholder="Search by name"
            maxLength={LIMITS.nameLength}
            value={search}
            onInput={({ currentTarget }) => setQuery({ search: currentTarget.value, cursors: [] })}
          />
          <a class="button primary" href={addressOf({ page: "create" })}>
            New session
          </a>
        </div>
      </header>
      <ul class="card sessions">
        {page.sessions.map((session) => (
          <SessionRow key={session.id} session={session} />
        ))}
        {page.sessions.length === 0 && <li class="quiet">No session has such a name.</li>}
      </ul>
      {(cursors.length > 0 || page.next !== null) && (
        <div class="pager">
          <button disabled={cursors.length === 0} onClick={() => turnTo(cursors.slice(0, -1))}>
            Newer
          </button>
          <button
            disabled={page.next === null}
            onClick={() => turnTo([...page.query.cursors, page.next!])}
          >
            Older
          </button>
        </div>
      )}
    </>
  );
}

function pageAt(search: string, after?: number): Promise<SessionPage> {
  const query = new URLSearchParams({ search: search.trim(), limit: String(PAGE_SIZE) });
  if (after !== undefined) query.set("after", String(after));
  return get(`${SESSIONS}?${query}`);
}
