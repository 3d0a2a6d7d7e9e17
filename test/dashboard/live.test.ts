import { expect, test } from "vitest";
import { POLL_MILLISECONDS } from "../../src/dashboard/api/pace.js";
import { useServer } from "../support/server.js";
import { addressOf, bowl, button, card, eventually, KNOBS, useTabs } from "./tabs.js";

const server = useServer();
const open = useTabs(server);

async function tellOne(session, value) {
  const [point] = (await session.ask()).points;
  await session.tell({ point: point.id, value });
}

const logged = (page, value) =>
  card(page, "Readings")
    .getByRole("cell", { name: String(value), exact: true })
    .waitFor();

test("a tell from another client is pushed to the page, which itself only reads", async () => {
  const session = await server.create({ parameters: KNOBS, budget: 20 });
  const methods = new Set();
  const prepare = async (page) => {
    page.on("request", (request) => methods.add(request.method()));
    // The timer of the next poll never fires, so news can only come by the stream.
    await page.addInitScript((poll) => {
      const set = setTimeout;
      Object.assign(globalThis, { setTimeout: (task, ms) => set(task, ms === poll ? 1e9 : ms) });
    }, POLL_MILLISECONDS);
  };
  const page = await open(addressOf(session), { prepare });
  await page.getByText("0 of 20 readings").waitFor();
  await tellOne(session, 71.25);
  await page.getByText("1 of 20 readings").waitFor();
  await logged(page, 71.25);
  await tellOne(session, 72.75);
  await logged(page, 72.75);
  expect([...methods]).toEqual(["GET"]);

  await server.http.delete(session.path);
  await page.getByText("There is no such session").waitFor();
});

test("it says when the server is gone, and catches up when it is back", async () => {
  const session = await server.create({ parameters: KNOBS });
  const page = await open(addressOf(session));
  await card(page, "Setting to use now").waitFor();
  server.options.port = Number(new URL(server.url).port);
  await server.running.close();
  const banner = page.getByText("No contact with the server");
  await banner.waitFor();

  await server.start();
  await tellOne(session, 3.5);
  await logged(page, 3.5);
  expect(await banner.count()).toBe(0);
});

test("more tabs than a browser has connections all stay live", async () => {
  const session = await server.create({ parameters: KNOBS, budget: 20 });
  const tabs = [await open(addressOf(session))];
  while (tabs.length < 7) {
    await tabs.at(-1).getByText("0 of 20 readings").waitFor();
    tabs.push(await tabs[0].context().newPage());
    await tabs.at(-1).goto(tabs[0].url());
  }
  await tellOne(session, 8.5);
  for (const tab of tabs) await tab.getByText("1 of 20 readings").waitFor();
});

test("the list follows the sessions, finds them by name and turns its pages", async () => {
  const laser = await server.create({ name: "Laser cavity", parameters: KNOBS, budget: 10 });
  for (let i = 0; i < 30; i++) await server.create({ name: `oven ${i}`, parameters: KNOBS });
  const page = await open("");
  const row = page.getByRole("listitem").filter({ hasText: "Laser cavity" });
  await button(page, "Older").click();
  await row.getByText("0 of 10 readings").waitFor();

  await page.getByRole("searchbox").fill("LASER");
  await eventually(() => page.getByRole("listitem").count()).toBe(1);
  await laser.run(bowl);
  await row.getByText("Done").waitFor();
  expect(await row.textContent()).toMatch(/feed = \d.*10 of 10 readings.*last reading/);
  await row.click();
  await page.getByRole("heading", { name: "Laser cavity" }).waitFor();
  expect(page.url()).toBe(`${server.url}/${addressOf(laser)}`);
});
