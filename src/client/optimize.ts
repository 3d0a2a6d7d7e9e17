import { Client, type RigOptions } from "./client.js";
import { checkRunOptions, type RunOptions } from "./loop.js";
import { listOf, type GivenParameters, type ParameterSet, type SettingsOf } from "./parameters.js";
import { ProgressBar } from "./progress.js";
import type { ClientOptions } from "./transport.js";
import type { Measure, Result, Settings, Spec } from "./types.js";

export interface OptimizeOptions<X = Settings>
  extends Omit<Spec, "parameters">, ClientOptions, RigOptions, RunOptions<X> {}

/** Starts a session, measures until it is done, and gives its estimate. */
export function optimize<const Given extends GivenParameters>(
  measure: Measure<SettingsOf<Given>>,
  parameters: Given,
  options?: OptimizeOptions<SettingsOf<Given>>,
): Promise<Result<SettingsOf<Given>>>;
export function optimize(
  measure: Measure,
  parameters: ParameterSet,
  options?: OptimizeOptions,
): Promise<Result>;
export async function optimize<X>(
  measure: Measure<X>,
  parameters: GivenParameters,
  options: OptimizeOptions<X> = {},
): Promise<Result<X>> {
  const { url, token, retrySeconds, onNotice, signal, rig, ...rest } = options;
  const { onProgress, context, move, retreat, ...spec } = rest;
  const bar = new ProgressBar(spec.budget);
  const notify = (message: string): void => {
    bar.end();
    if (onNotice) onNotice(message);
    else console.warn(`tuneloop: ${message}`);
  };
  checkRunOptions(options);
  const client = new Client({ url, token, retrySeconds, signal, onNotice: notify });
  const { id } = await client.create({ ...spec, parameters: listOf(parameters) }, { rig });
  try {
    const result = await client.session<X>(id, { rig }).run(measure, {
      ...{ context, move, retreat },
      onProgress: onProgress ?? ((turn) => bar.draw(turn)),
    });
    if (result.verdict.code !== "better") notify(result.verdict.message);
    for (const { message } of result.warnings ?? []) notify(message);
    return result;
  } catch (error) {
    notify(`Stopped early. To carry on: new Client().session("${id}").run(measure)`);
    throw error;
  } finally {
    bar.end();
  }
}
