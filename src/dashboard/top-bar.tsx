import type { JSX } from "preact";
import { connection, token } from "./api/connection.js";
import { addressOf } from "./route.js";
import { useShared } from "./shared.js";
import { switchTheme, theme } from "./theme.js";

export function TopBar(): JSX.Element {
  const link = useShared(connection);
  const hasToken = useShared(token) !== "";
  const isDark = useShared(theme) === "dark";
  return (
    <>
      <header class="top-bar">
        <a class="brand" href={addressOf({ page: "list" })}>
          <img src="assets/icon.svg" alt="" width={28} height={28} />
          Tuneloop
        </a>
        <nav>
          <a href={addressOf({ page: "list" })}>Sessions</a>
          <a href="docs">API</a>
          <button title="Switch between light and dark" onClick={switchTheme}>
            {isDark ? "Light" : "Dark"}
          </button>
          {hasToken && <button onClick={() => token.set("")}>Forget token</button>}
        </nav>
      </header>
      {link.state === "lost" && (
        <p class="lost" role="alert">
          <strong>No contact with the server since {link.since.toLocaleTimeString()}.</strong> What
          you see may be out of date. The page keeps trying by itself.
        </p>
      )}
    </>
  );
}
