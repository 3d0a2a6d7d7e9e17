import { fileURLToPath } from "node:url";
import fastifyStatic from "@fastify/static";
import type { App } from "./shared.js";

const BUILT_PAGE = fileURLToPath(new URL("../../../dist/dashboard", import.meta.url));

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

export async function addDashboard(app: App): Promise<void> {
  await app.register(async (page) => {
    page.addHook("onRequest", async (_request, reply) => {
      reply.header("content-security-policy", POLICY);
    });
    await page.register(fastifyStatic, {
      root: BUILT_PAGE,
      prefix: "/assets/",
      suppressWarning: true,
    });
    page.get("/", { schema: { hide: true } }, (_request, reply) => reply.sendFile("index.html"));
  });
}
