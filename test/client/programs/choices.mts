// It is only type-checked: a choice is its name, and every other knob is still a number.
import { Client, optimize, type MixedSettings, type Spec } from "tuneloop/client";

declare function react(solvent: "DMF" | "THF", temperature: number): number;

const best = await optimize(
  (x) => react(x.solvent, x.temperature),
  { solvent: { choices: ["DMF", "THF"], start: "THF" }, temperature: [20, 80] },
  { move: (x) => react(x.solvent, x.temperature) },
);
react(best.x.solvent, best.x.temperature);
// @ts-expect-error A choice is no number.
Math.abs(best.x.solvent);

const client = new Client();
const session = await client.create({
  objectives: [{ name: "yield", goal: "maximize" }],
  parameters: [
    { name: "solvent", choices: ["DMF", "THF"] },
    { name: "temperature", values: [20, 40] },
  ],
});
const { points } = await session.ask({ count: 8 });
await session.tellMany(points.map(({ id, x }) => ({ point: id, value: react(x.solvent, 20) })));
await session.predict([{ solvent: "DMF" }]);
for (const { x } of await session.front()) react(x.solvent, x.temperature);

const spec: Spec<MixedSettings> = {
  parameters: [{ name: "base", choices: ["KOH"], start: "KOH" }],
};
await (await client.create(spec)).run((x) => (x.base === "KOH" ? 1 : 0));
await client.session<{ solvent: "DMF" }>("id").run((x) => react(x.solvent, 20));
