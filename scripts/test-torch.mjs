// Runs the adapters' tests that need torch. It takes gigabytes, so `npm test` leaves them out.
import "./setup.mjs";
import { pythonWith } from "./python.mjs";
import { succeeds } from "./tools.mjs";

// Xopt imports torch.jit.script, which the latest torch lacks.
const python = pythonWith("xopt", ["pytest==8.4.2", "torch==2.9.1", "xopt==3.2.2"]);
process.exitCode = succeeds(python, ["-m", "pytest", "clients/python", "-m", "torch"]) ? 0 : 1;
