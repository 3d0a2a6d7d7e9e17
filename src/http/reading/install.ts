import type { FastifyInstance } from "fastify";
import type { z } from "zod";
import { readBody } from "./body.js";
import { warnOfUnknownQuery } from "./query.js";
import { decode } from "./text.js";
import { isSheet, Upload } from "./upload.js";
import { validate } from "./validate.js";

declare module "fastify" {
  interface FastifyContextConfig {
    /** The bodies that reach the route as an `Upload`: all, or only tables. */
    takesFile?: "any" | "sheet";
  }
}

const ANY_BODY = "application/octet-stream";

/** Has every request read by what it holds, then checked against its route's zod schemas. */
export function readLeniently(app: FastifyInstance): void {
  // Fastify would refuse a malformed label before any parser saw the body.
  app.addHook("onRequest", (request, _reply, done) => {
    if (request.method === "POST" || request.headers["content-type"] !== undefined) {
      request.raw.headers["content-type"] = ANY_BODY;
    }
    done();
  });
  app.addHook("preValidation", (request, reply, done) => {
    warnOfUnknownQuery(request, reply);
    done();
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", { parseAs: "buffer" }, (request, bytes: Buffer, done) => {
    try {
      const { config, schema } = request.routeOptions;
      const { takesFile } = config;
      if (takesFile === "any" || (takesFile && isSheet(bytes))) done(null, new Upload(bytes));
      else done(null, schema?.body ? readBody(decode(bytes)) : undefined);
    } catch (error) {
      done(error as Error);
    }
  });
  app.setValidatorCompiler<z.ZodType>(({ schema }) => (value) => {
    try {
      return { value: value instanceof Upload ? value : validate(schema, value) };
    } catch (error) {
      return { error: error as Error };
    }
  });
}
