import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { range } from "../../src/maths/vector.js";
import { CLI } from "../support/process.js";
import { useServer } from "../support/server.js";
import { chart, kindsAt } from "./charts.js";
import { addressOf, bowl, button, card, KNOBS, savedBy, useTabs } from "./tabs.js";

const server = useServer();
const open = useTabs(server);

const report = async (...words) =>
  (await promisify(execFile)(process.execPath, [CLI, "report", ...words], { maxBuffer: 1e8 }))
    .stdout;

test("the page and the command write the same report, which stands alone", async () => {
  const html = `</title></style><img src=x onerror="alert(1)"><script>alert(2)</script>'"&amp;`;
  const session = await server.create({
    name: html,
    objectives: [{ name: `${html}1`, goal: "minimize", unit: html }],
    parameters: [...KNOBS, { name: `${html}2`, choices: [html, "plain"] }],
    constraints: ["temperature + 10*feed <= 150"],
    budget: 24,
  });
  await session.run((x) => ({ value: bowl(x) + x[2], note: html }));
  await session.do("measurements/3/amend", { value: 1.2345 });

  const page = await open(addressOf(session));
  const fromPage = await savedBy(button(page, "Report"));
  const file = join(server.folder, "report.html");
  await report(session.id, "--url", server.url, "--out", file);
  const undated = (text) => text.replace(/made .*? UTC/, "");
  expect(undated(readFileSync(file, "utf8"))).toBe(undated(fromPage));

  const paper = await page.context().newPage();
  const requests = [];
  paper.on("request", (request) => requests.push(request.url()));
  await paper.setContent(fromPage);
  expect(requests).toEqual([]);
  expect(await paper.locator("script, img, link, a, button, input, select").count()).toBe(0);
  expect(await paper.title()).toContain(html);
  expect(await paper.getByRole("heading", { level: 1 }).textContent()).toBe(html);
  expect(await card(paper, "Did it work?").textContent()).toContain(
    (await session.read()).verdict.message,
  );
  expect(await card(paper, "The problem").textContent()).toContain("temperature + 10*feed <= 150");
  expect(await card(paper, "Every reading").locator("tbody tr").count()).toBe(24);
  expect(await card(paper, "Every reading").getByRole("row").nth(3).textContent()).toMatch(
    /1\.2345.*amended, was/,
  );
  expect(await kindsAt(chart(paper, "The points measured"), [6.5, 95])).toContain("forbidden");
  for (const title of [
    "The choices, ranked",
    "One knob at a time",
    "Two knobs together",
    "Can the model",
  ]) {
    expect(await card(paper, title).count(), title).toBe(1);
  }

  // The width of A4 within its margins.
  await paper.setViewportSize({ width: 688, height: 1000 });
  await paper.emulateMedia({ media: "print" });
  expect(await paper.evaluate("document.documentElement.scrollWidth")).toBe(688);
});

test("a report from a database file has every reading, however many pages they take", async () => {
  const session = await server.create({ parameters: [KNOBS[0]], method: { name: "spsa" } });
  expect(await report(session.id, "--url", server.url)).toContain("Setting to use now");
  const rows = range(10_050).map((i) => `${4 + (i % 30) / 10},${i}`);
  await session.do("measurements", ["feed,value", ...rows].join("\n"));
  const html = await report(session.id, "--db", server.db);
  expect(html.match(/data-name="Point"/g)).toHaveLength(10_050);
  await expect(report("nosuch", "--url", server.url)).rejects.toThrow(/nosuch/);
});
