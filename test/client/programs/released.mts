// Written against release 0.1.0. It is only type-checked, and must never need an edit.
import {
  Client,
  optimize,
  SessionPaused,
  TuneloopError,
  UndeliveredReading,
} from "tuneloop/client";
import type * as T from "tuneloop/client";

declare function setKnob(name: string, value: number): void;
declare const text: string;
const setRig = (x: Record<string, number>): void => setKnob("feed", x.feed);

const measure: T.Measure = async (x, point) => {
  setRig(point.x);
  return {
    value: x.feed * 2,
    outputs: { heat: "3.5" },
    applied: { feed: x.feed },
    note: point.role,
  };
};
const parameters: T.Parameter[] = [{ name: "feed", min: 4, max: 7, start: 5 }];
const spec: T.Spec = { parameters, budget: 9, goal: "maximize", method: { name: "spsa", a: 1 } };
spec.parameters.push({ name: "heat", min: 0, max: 1 });
setKnob("feed", parameters[0].start ?? 0);

const options: T.OptimizeOptions = { budget: 9, onProgress: (turn) => setRig(turn.estimate.x) };
const results: T.Result[] = [
  await optimize((x) => x.feed ** 2 + x[text], { feed: [4, 7], heat: { min: 0, max: 1 } }),
  await optimize(({ feed }) => feed - 1, [{ name: "feed", min: 4, max: 7 }], options),
  await optimize((x) => x.feed - 1, JSON.parse(text)),
  await optimize(measure, parameters, { onProgress: ({ estimate }) => setRig(estimate.x) }),
];
const estimate: T.Estimate = results[0];
setRig(estimate.x);
export const wrapped = (...given: Parameters<typeof optimize>): Promise<T.Result> =>
  optimize(...given);

const client = new Client({ url: text, retrySeconds: 1 } satisfies T.ClientOptions);
const sessions: T.Session[] = [
  await client.create(spec, { rig: "A" }),
  await client.create({ parameters: [{ name: "feed", min: 4, max: 7, scale: "log" }] }),
  await client.create(JSON.parse(text)),
  client.session(text),
];
setRig((await (await client.create(JSON.parse(text))).ask()).points[0].x);
export const attached: ReturnType<Client["session"]> = sessions[0];

const [session] = sessions;
try {
  const turn: T.Turn = await session.ask();
  const point: T.Point = turn.points[0];
  const reading: T.Reading = { value: point.vector[0] satisfies T.Value };
  setRig((await session.tell(point, reading)).estimate.x);
  setRig((await session.run(measure, {} satisfies T.RunOptions)).x);
} catch (error) {
  if (error instanceof UndeliveredReading) setRig(error.reading.applied ?? {});
  if (error instanceof SessionPaused) await session.resume({ feed: 5 } satisfies T.Settings);
  if (error instanceof TuneloopError)
    setRig((error.problem satisfies T.Problem | undefined)?.nearest ?? {});
}

const change: T.Change = { parameters: [{ name: "feed", max: 6 }], budget: null };
const state: T.SessionState = await session.change(change);
export const goal: "minimize" | "maximize" = state.goal;
setKnob("feed", state.parameters[0].start ?? 0);
setRig(state.rigs[0].position);
setRig(state.diagnostics.influence ?? {});
await client.create({ parameters: state.parameters, goal: state.goal });

for await (const each of session.measurements()) {
  const { x, asked = {}, applied = {} }: T.Measurement = each;
  [x, asked, applied].forEach(setRig);
}
for await (const summary of client.sessions()) setRig((summary satisfies T.Summary).estimate.x);
