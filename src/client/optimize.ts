import { Client, type RigOptions } from "./client.js";
import { ProgressBar } from "./progress.js";
import type { RunOptions, Session } from "./session.js";
import type { ClientOptions } from "./transport.js";
import type { Measure, Parameter, Result, Spec } from "./types.js";

export interface OptimizeOptions
  extends Omit<Spec, "parameters">, ClientOptions, RigOptions, RunOptions {}

/** Each parameter in full, or `{ name: [min, max] }`. */
export type ParameterSet =
  Parameter[] | Record<string, [min: number, max: number] | Omit<Parameter, "name">>;

/** Starts a session, measures until it is done, and gives the best setting found. */
export async function optimize(
  measure: Measure,
  parameters: ParameterSet,
  options: OptimizeOptions = {},
): Promise<Result> {
  const { url, token, retrySeconds, onNotice, signal, rig, onProgress, ...spec } = options;
  const bar = new ProgressBar(spec.budget);
  const notify = (message: string): void => {
    bar.end();
    if (onNotice) onNotice(message);
    else console.warn(`tuneloop: ${message}`);
  };
  const client = new Client({ url, token, retrySeconds, signal, onNotice: notify });
  const session = await client.create({ ...spec, parameters: listOf(parameters) }, { rig });
  try {
    const best = await session.run(measure, {
      onProgress: onProgress ?? ((turn) => bar.draw(turn)),
    });
    if (best.value === undefined)
      notify("Too few readings succeeded to put a value on the answer.");
    for (const message of await warningsOf(session)) notify(message);
    return best;
  } catch (error) {
    notify(`Stopped early. To carry on: new Client().session("${session.id}").run(measure)`);
    throw error;
  } finally {
    bar.end();
  }
}

/** The answer is in hand by now, and must not be lost or held up for their sake. */
async function warningsOf(session: Session): Promise<string[]> {
  try {
    return (await session.read({ once: true })).warnings.map(({ message }) => message);
  } catch (error) {
    return [`The session's warnings could not be read. ${(error as Error).message}`];
  }
}

function listOf(parameters: ParameterSet): Parameter[] {
  if (Array.isArray(parameters)) return parameters;
  return Object.entries(parameters).map(([name, given]) => {
    if (!Array.isArray(given)) return { name, ...given };
    if (given.length !== 2) throw new TypeError(`${name}: give [min, max], or an object.`);
    return { name, min: given[0], max: given[1] };
  });
}
