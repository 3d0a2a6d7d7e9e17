import { LIMITS } from "../../limits.js";
import type { Measurement, MeasurementPage } from "../../schemas/replies.js";

/** Reads a route under one session, or posts `body` to it. A refusal has the server's `problem`. */
export type Routes = <Reply>(route: string, body?: object) => Promise<Reply>;

/** The server's reason for giving no answer, such as too few readings for a model. */
export interface Refused {
  readonly refusal: string;
}

export const isRefused = (answer: object): answer is Refused => "refusal" in answer;

/** A refusal is an answer, to be shown. Any other failure is thrown, and so tried again. */
export async function orRefusal<Reply>(reply: Promise<Reply>): Promise<Reply | Refused> {
  try {
    return await reply;
  } catch (error) {
    const { problem } = error as { problem?: { status: number; detail: string } };
    if (problem && problem.status >= 400 && problem.status < 500)
      return { refusal: problem.detail };
    throw error;
  }
}

/** The log after one place and up to another, however many pages that takes. */
export async function readingsBetween(
  routes: Routes,
  from: number,
  to: number,
): Promise<Measurement[]> {
  const pages: Measurement[][] = [];
  let after: number | null = from;
  while (after !== null && after < to) {
    const limit = Math.min(LIMITS.pageRows, to - after);
    const page: MeasurementPage = await routes(`measurements?after=${after}&limit=${limit}`);
    pages.push(page.measurements);
    after = page.next;
  }
  return pages.flat();
}
