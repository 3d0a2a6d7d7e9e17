import type {
  FastifyBaseLogger,
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from "fastify";
import type { ZodTypeProvider } from "fastify-type-provider-zod";
import { z } from "zod";
import { LIMITS } from "../../limits.js";
import { Cursor, Name } from "../../schemas/basics.js";
import { Problem } from "../../schemas/replies.js";
import { PROBLEM_TYPE } from "../problems.js";

export type App = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  ZodTypeProvider
>;

export const SESSION = "/v1/sessions/:id";

export const SessionId = z.object({ id: z.string().describe("The `id` that creation gave.") });

export const IdempotencyKey = z.object({
  "idempotency-key": Name.optional().describe("Sent again with it, a request is done only once."),
});

export const PageQuery = z.object({
  after: Cursor.default(0).describe("`next` from the page before."),
  limit: z.int().min(1).max(LIMITS.pageRows).default(1000),
});

export function content<Schema>(
  description: string,
  type: string,
  schema: Schema,
): { description: string; content: Record<string, { schema: Schema }> } {
  return { description, content: { [type]: { schema } } };
}

export const PROBLEMS = {
  "4XX": content("Refused; nothing was changed.", PROBLEM_TYPE, Problem),
  503: content("The database cannot be used just now; send it again.", PROBLEM_TYPE, Problem),
};
