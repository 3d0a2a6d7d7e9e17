import { expect, test } from "vitest";
import { useServer } from "../support/server.js";
import { addressOf, button, field, KNOBS, savedBy, useTabs } from "./tabs.js";

const server = useServer({ token: "full-secret", readToken: "read-secret" });
const open = useTabs(server);

const post = (path, body?) =>
  server.http.post(path).auth("full-secret", { type: "bearer" }).send(body);

async function enter(page, token) {
  await field(page, "Token").fill(token);
  await button(page, "Continue").click();
}

test("a read token watches and exports but cannot steer, and is kept until forgotten", async () => {
  const session = (await post("/v1/sessions", { name: "guarded", parameters: KNOBS })).body;
  const page = await open(addressOf(session));
  await enter(page, "wrong");
  await page.getByText("did not accept that token").waitFor();
  const streaming = page.waitForResponse((reply) => reply.url().endsWith("/events"));
  await enter(page, "read-secret");
  expect((await streaming).status()).toBe(200);

  await post(`/v1/sessions/${session.id}/ask`);
  await post(`/v1/sessions/${session.id}/tell`, { point: 1, value: 6.125 });
  await page.getByRole("cell", { name: "6.125" }).waitFor();
  await button(page, "Pause").click();
  await page.getByText("this token only reads").waitFor();

  await page.reload();
  expect(await savedBy(page.getByRole("link", { name: "Export" }))).toContain("6.125");
  expect(await savedBy(button(page, "Report"))).toContain("6.125");

  await button(page, "Forget token").click();
  await field(page, "Token").waitFor();
  expect(await page.getByRole("heading", { name: "guarded" }).isVisible()).toBe(false);
});

test("a half-filled form outlives the question for a token", async () => {
  const page = await open("#/new");
  await field(page, "Name").fill("typed before the token");
  const knob = page.getByRole("group", { name: "Knob 1" });
  for (const [label, text] of Object.entries({ Knob: "x", Min: "0", Max: "1" })) {
    await field(knob, label).fill(text);
  }
  await button(page, "Create session").click();
  await enter(page, "full-secret");
  await button(page, "Create session").click();
  await page.getByRole("heading", { name: "typed before the token" }).waitFor();
});
