import { median } from "../../src/maths/vector.js";
import { NewSession } from "../../src/schemas/spec.js";
import { Sessions } from "../../src/sessions/sessions.js";
import { serve } from "../../test/support/process.js";
import { byTurns, repeated, type Bench, type Finding } from "./bench.js";
import { readingOf, Rig, specOf } from "./rig.js";

/** Makes a database of sessions in mid-run, as the server would but unsynced. Gives the last id. */
async function fill(file: string, count: number, readings: number): Promise<string> {
  const sessions = new Sessions(file);
  sessions.store.connection.database.pragma("synchronous = OFF");
  let id = "";
  for (let i = 0; i < count; i++) {
    ({ id } = await sessions.create(NewSession.parse(specOf("spsa"))));
    for (let turn = await sessions.ask(id); turn.used < readings;) {
      turn = await sessions.tell(id, { measurements: turn.points.map(readingOf) });
    }
  }
  await sessions.close();
  return id;
}

export async function longSession(bench: Bench): Promise<Finding[]> {
  const sides = [];
  for (const readings of [100_000, 1000]) {
    const id = await fill(bench.file(`${readings}.db`), 1, readings);
    const rig = await Rig.join(await bench.warmServer(`${readings}.db`), id);
    sides.push(() => repeated(10, rig.tellPair));
  }
  const [measured, against] = (await byTurns(50, sides)).map(median);
  const what = "A tell from reading 100,000, against one from reading 1,000";
  return [{ what, unit: "ms", measured, against }];
}

export async function manySessions(bench: Bench): Promise<Finding[]> {
  const files = [];
  for (const count of [10_000, 1000]) {
    files.push(bench.file(`${count}.db`));
    await fill(files.at(-1)!, count, 10);
  }
  const megabytes = files.map((): number[] => []);
  const starts = files.map((file, i) => async () => {
    const began = performance.now();
    const { url, end } = await bench.keep(serve(file));
    await (await fetch(`${url}/v1/sessions`)).json();
    const ms = performance.now() - began;
    const metrics = await (await fetch(`${url}/metrics`)).text();
    megabytes[i].push(Number(/^process_resident_memory_bytes (\d+)/m.exec(metrics)![1]) / 1e6);
    await end();
    return ms;
  });
  const times = (await byTurns(9, starts)).map(median);
  const memory = megabytes.map(median);
  const compared = (what: string, unit: string, [measured, against]: number[]): Finding => ({
    what: `${what} with 10,000 sessions, against 1,000`,
    ...{ unit, measured, against },
  });
  return [compared("Start-up", "ms", times), compared("Resident memory", "MB", memory)];
}
