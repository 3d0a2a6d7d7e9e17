// The command line, straight from a clone. It runs in this process, so signals reach it.
import "./setup.mjs";

await import("../dist/cli/main.js");
