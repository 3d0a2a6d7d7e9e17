import { readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { TestSession } from "../support/server.js";
import { launchChromium } from "./browser.js";

export const KNOBS = [
  { name: "feed", min: 4, max: 7, start: 6.5, unit: "kg/s" },
  { name: "temperature", min: 70, max: 100, start: 75, step: 0.5, unit: "°C" },
];

export const bowl = ([feed, temperature]) => (feed - 5) ** 2 + ((temperature - 90) / 10) ** 2;

const PATIENCE = { timeout: 60_000 };

/** `expect.poll`, with patience for a busy machine. */
export const eventually = (read) => expect.poll(read, PATIENCE);

export const card = (page, name) => page.getByRole("region", { name });
export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const field = (scope, label) => scope.getByLabel(label, { exact: true });

/** Fills boxes and menus, by their labels. */
export async function fillIn(scope, texts) {
  for (const [label, text] of Object.entries(texts)) {
    const control = field(scope, label);
    const isMenu = await control.evaluate(({ tagName }) => tagName === "SELECT");
    await (isMenu ? control.selectOption(text) : control.fill(text));
  }
}

/** The text that a screen reader gives with a field: its faults and its hint. */
export const notesOf = (input) =>
  input.evaluate((element) => {
    const id = element.getAttribute("aria-describedby");
    return element.ownerDocument.getElementById(id).textContent;
  });

/**
 * One Chromium for a test file, and a function that opens a page of `server` in a fresh profile. A
 * test fails if any page throws, breaks its content security policy, or asks another host.
 */
export function useTabs(server) {
  let browser;
  const faults = [];
  beforeAll(async () => void (browser = await launchChromium()), 15 * 60_000);
  afterAll(() => browser?.close());
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults.splice(0)).toEqual([]);
  });

  return async (address, { prepare = undefined, ...options } = {}) => {
    const context = await browser.newContext({ locale: "en-US", ...options });
    context.setDefaultTimeout(PATIENCE.timeout);
    context.on("weberror", (error) => faults.push(error.error()));
    context.on("console", (message) => {
      if (/Content Security Policy/i.test(message.text())) faults.push(message.text());
    });
    context.on("request", (request) => {
      const isForeign = /^https?:/.test(request.url()) && !request.url().startsWith(server.url);
      if (isForeign) faults.push(`Asked for ${request.url()}`);
    });
    const page = await context.newPage();
    await prepare?.(page);
    await page.goto(`${server.url}/${address}`);
    return page;
  };
}

export const addressOf = (session) => `#/sessions/${session.id}`;

export const sessionOn = (page, server) =>
  new TestSession(server, /sessions\/(\w+)/.exec(page.url())[1]);

/** The text of the file that a click saves. */
export async function savedBy(control) {
  const saving = control.page().waitForEvent("download");
  await control.click();
  return readFileSync(await (await saving).path(), "utf8");
}
