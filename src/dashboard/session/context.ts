import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Session } from "../../schemas/replies.js";
import type { Rules } from "../../space/rules.js";
import type { LiveSession } from "../api/live-session.js";

/** What every part of a session's page works from. */
export interface View {
  readonly session: Session;
  readonly rules: Rules;
  readonly live: LiveSession;
}

export const ViewContext = createContext<View | undefined>(undefined);

export const useView = (): View => useContext(ViewContext)!;
