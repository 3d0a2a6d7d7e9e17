// The real worker, which misbehaves as the session's name says while a file named by it exists.
import { existsSync } from "node:fs";
import { parentPort } from "node:worker_threads";

const FAULTS = {
  throws() {
    throw new Error("out of ideas");
  },
  hangs: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
  dies: () => process.exit(1),
};

const listen = parentPort.on.bind(parentPort);
parentPort.on = (event, listener) =>
  listen(event, (order) => {
    const { name } = JSON.parse(order.spec);
    if (existsSync(name)) FAULTS[name.split(".").at(-1)]();
    listener(order);
  });

await import("../../dist/sessions/engine/worker.js");
