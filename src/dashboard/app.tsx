import type { JSX } from "preact";
import { connection } from "./api/connection.js";
import { CreatePage } from "./create/page.js";
import { ListPage } from "./list/page.js";
import { route, type Route } from "./route.js";
import { SessionPage } from "./session/page.js";
import { useShared } from "./shared.js";
import { TokenPage } from "./token-page.js";
import { TopBar } from "./top-bar.js";

export function App(): JSX.Element {
  const isLocked = useShared(connection).state === "locked";
  return (
    <>
      <TopBar />
      <main>
        {isLocked && <TokenPage />}
        {/* Hidden, not removed, so that a half-filled form outlives the question for a token. */}
        <div class="page" hidden={isLocked}>
          {pageAt(useShared(route))}
        </div>
      </main>
    </>
  );
}

function pageAt(at: Route): JSX.Element {
  switch (at.page) {
    case "list":
      return <ListPage />;
    case "create":
      return <CreatePage />;
    case "session":
      return <SessionPage key={at.id} at={at} />;
  }
}
