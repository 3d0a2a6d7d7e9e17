import type { Point } from "../../schemas/replies.js";
import { ApiError } from "../api/request.js";
import { useLoaded } from "../api/use-loaded.js";
import { useView } from "../session/context.js";

/** The points that a rig holds. Whenever it has none and the session runs, this asks for more. */
export function usePoints(rig: string): { points: readonly Point[]; refusal?: string } {
  const { session, live } = useView();
  const points = session.rigs.find(({ name }) => name === rig)?.points ?? [];
  const isWanting = session.status === "running" && points.length === 0;
  const refusal = useLoaded(async () => {
    try {
      if (isWanting) await live.act(["ask"], { rig });
      return undefined;
    } catch (error) {
      // Only a refusal is final; after any other failure the load is tried again.
      const status = error instanceof ApiError ? error.problem.status : 0;
      if (status >= 400 && status < 500) return (error as ApiError).message;
      throw error;
    }
  }, [isWanting && session.version]);
  return { points, refusal };
}
