import { range } from "../../maths/vector.js";
import { badField } from "../../refusal.js";
import { DEFAULT_RIG } from "../../schemas/basics.js";
import type { Progress } from "../../store/records.js";
import { quote } from "../../words.js";

export const activeRigs = ({ rigs }: Progress): string[] =>
  rigs.filter((rig) => !rig.isReleased).map((rig) => rig.name);

/** The rig that a request is about, if it names none and there is no doubt. */
export function rigMeant(progress: Progress): string | undefined {
  if (progress.hold?.rig !== undefined) return progress.hold.rig;
  const active = activeRigs(progress);
  if (active.length === 0 || active.includes(DEFAULT_RIG)) return DEFAULT_RIG;
  return active.length === 1 ? active[0] : undefined;
}

/** A slip in a name would make a new rig at the start, and leave the real one's position wrong. */
export function refuseNearMiss({ rigs }: Progress, name: string): void {
  if (rigs.some((rig) => rig.name === name)) return;
  const meant = rigs.find((rig) => isSlipFor(folded(name), folded(rig.name)));
  if (!meant) return;
  const cure = "If it is a new rig, give it a name that differs more.";
  throw badField("rig", `there is no ${quote(name)}. Did you mean ${quote(meant.name)}? ${cure}`);
}

const folded = (name: string): string =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replaceAll(/[\s_-]/g, "");

/** Shorter names differ by a letter on purpose. */
const SHORTEST_WORD = 4;

/** Rigs of one family differ in a digit or a letter, so only letters lost, doubled or swapped count. */
function isSlipFor(typed: string, known: string): boolean {
  if (typed === known) return true;
  if (known.length < SHORTEST_WORD || Math.abs(typed.length - known.length) > 1) return false;
  const areLetters = (i: number, n: number): boolean => /^\p{L}+$/u.test(known.slice(i, i + n));
  return range(known.length).some((i) => {
    const [head, letter, tail] = [known.slice(0, i), known[i], known.slice(i + 1)];
    const isLost = typed === head + tail;
    const isDoubled = typed === head + letter + letter + tail;
    const isSwapped = typed === head + tail.slice(0, 1) + letter + tail.slice(1);
    return areLetters(i, 1) && (isLost || isDoubled || (isSwapped && areLetters(i, 2)));
  });
}
