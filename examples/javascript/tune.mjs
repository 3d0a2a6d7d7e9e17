// Tunes a simulated reactor. Start `tuneloop serve` first.
import { optimize } from "tuneloop/client";

// Put your rig here. It may be an async function.
function measure({ feed, temperature }) {
  return 80 - 4 * (feed - 5.2) ** 2 - (temperature - 88) ** 2 / 20;
}

const best = await optimize(
  measure,
  {
    feed: { min: 4, max: 7, start: 6.5 },
    temperature: { min: 70, max: 100, start: 76 },
  },
  {
    name: "JavaScript example",
    goal: "maximize",
    constraints: ["temperature + 5*feed <= 125"],
    budget: 40,
  },
);
console.log(JSON.stringify(best.x));
