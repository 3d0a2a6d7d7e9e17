import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Measurement, Session } from "../../schemas/replies.js";
import type { Rules } from "../../space/rules.js";
import type { LiveSession } from "../api/live-session.js";

/** What every part of a session's page, or of its report, works from. */
export interface View {
  readonly session: Session;
  readonly rules: Rules;
  /** Offers to correct a reading. A report has no such thing. */
  correct?(row: Measurement, how: Correction): void;
}

export type Correction = "amend" | "retract";

export interface LiveView extends Required<View> {
  readonly live: LiveSession;
}

export const ViewContext = createContext<View | LiveView | undefined>(undefined);

export const useView = (): View => useContext(ViewContext)!;

/** For the parts that talk to the server, and so are never in a report. */
export const useLiveView = (): LiveView => useView() as LiveView;
