// The Windows branches, run here with stand-ins for cmd.exe and taskkill.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { delimiter, join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Bookmark } from "../../src/cli/run/bookmark.js";
import { Claim } from "../../src/cli/run/claim.js";
import { runProgram } from "../../src/cli/run/program.js";
import { addressesOf } from "../../src/client/address.js";
import { Client } from "../../src/client/index.js";
import { useServer } from "../support/server.js";
import { workspace } from "./workspace.js";

const everywhere = useServer({ host: "0.0.0.0", token: "secret" });
const { platform } = process;
const runAs = (value) => Object.defineProperty(process, "platform", { value });

afterEach(() => {
  runAs(platform);
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

function windows(files) {
  const space = workspace({
    "cmd.exe": '#!/bin/sh\necho "$@"',
    taskkill: '#!/bin/sh\necho "$3$4" >> "${0%/*}/asked"; test "$4" = /f && kill -9 "$2"',
    ...files,
  });
  vi.stubEnv("PATH", space.folder + delimiter + process.env.PATH);
  runAs("win32");
  const run = (command, timeoutSeconds?) =>
    runProgram({
      ...{ command, timeoutSeconds, input: "", variables: {}, claim: new Claim(space.folder) },
      ...{ stopFile: join(space.folder, "stop"), interruption: new AbortController().signal },
    });
  return { ...space, run };
}

describe("a batch file", () => {
  test("goes through cmd.exe, with each word quoted", async () => {
    const { run, folder } = windows({ "my rig.BAT": "" });
    const { output } = await run(["my rig.BAT", "a & b", ""]);
    expect(String(output)).toBe(`/d /v:off /s /c ""${folder}/my rig.BAT" "a & b" """\n`);
  });

  test.each([
    [["rig.cmd", '" & calc'], /cannot be given/],
    [["rig.cmd", "%PATH%"], /cannot be given/],
    [["missing.bat"], /no such file/],
    [["rig"], /its extension/],
  ])("is not started as %j", async (command, cause) => {
    await expect(windows({ "rig.cmd": "" }).run(command)).rejects.toThrow(cause);
  });
});

describe("a program that has to end", () => {
  test("is asked first, and has time to make the rig safe", async () => {
    const { run, lines } = windows({
      rig: '#!/bin/sh\nuntil [ -e "$TUNELOOP_STOP" ]; do sleep 0.05; done; sleep 0.2; echo safe',
    });
    const { output, failure } = await run(["rig"], 0.1);
    expect([String(output), lines("asked")]).toEqual(["safe\n", ["/t"]]);
    expect(failure).toMatch("timed out");
  });

  test("is forced only if it does not", async () => {
    const { run, lines } = windows({});
    await run(["sleep", "100"], 0.1);
    expect(lines("asked")).toEqual(["/t", "/t/f"]);
  });
});

test.each([
  ["renameSync", "EPERM"],
  ["writeFileSync", "EBUSY"],
  ["readFileSync", "EACCES"],
])("the bookmark outlasts a virus scanner that fails %s with %s", (call, code) => {
  const file = join(workspace().folder, "bookmark.json");
  const refuse = () => {
    throw Object.assign(new Error(code), { code });
  };
  const spy = vi.spyOn(fs, call).mockImplementationOnce(refuse).mockImplementationOnce(refuse);
  syncBuiltinESMExports();
  new Bookmark(file).follow("abc");
  expect(new Bookmark(file).place).toEqual({ session: "abc" });
  expect(spy).toHaveBeenCalledTimes(3);
});

describe("addresses", () => {
  test.each([
    ["http://localhost:1/lab", "http://127.0.0.1:1/lab"],
    ["http://0.0.0.0:1", "http://127.0.0.1:1"],
    ["http://localhost.lab:1", "http://localhost.lab:1"],
    ["https://localhost:1", "https://localhost:1"],
  ])("%s is first tried as %s", (url, first) => {
    expect(addressesOf(url, "win32")[0]).toBe(first);
  });

  test("a server that is only on ::1 is still found, and then kept to", async () => {
    const asked = [];
    vi.spyOn(globalThis, "fetch").mockImplementation(async (url) => {
      asked.push(new URL(url).hostname);
      if (asked.length === 1) throw new TypeError("fetch failed");
      return Response.json({});
    });
    runAs("win32");
    const session = new Client({ url: "http://localhost:1", retrySeconds: 0 }).session("abc");
    await session.read();
    await session.read();
    expect(asked).toEqual(["127.0.0.1", "localhost", "localhost"]);
  });

  test("a server on every address gives one that can be opened", () => {
    expect(everywhere.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  });
});

test.runIf(fs.existsSync(".git"))("a checkout keeps LF, whatever git's own setting", () => {
  const words = ["-c", "core.autocrlf=true", "cat-file", "--filters", "HEAD:.ci/run"];
  expect(execFileSync("git", words, { encoding: "utf8" })).not.toContain("\r");
});
