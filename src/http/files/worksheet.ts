import type { Vector } from "../../maths/vector.js";
import { Refusal } from "../../refusal.js";
import type { Settings } from "../../schemas/basics.js";
import type { Measurement, Session } from "../../schemas/replies.js";
import type { Amendment, Told } from "../../schemas/requests.js";
import { Axis } from "../../space/axis.js";
import { quote } from "../../words.js";
import { editedIn, hasLostItsMark, isElsewhere } from "./edits.js";
import { FETCH_AGAIN, type Entry } from "./entries.js";
import { additionsTo } from "./told-before.js";

type Filled = Required<Entry>;

/** A filled row, and its point as it was handed out. */
interface Answer {
  readonly entry: Filled;
  readonly asked: Vector;
}

/** What a worksheet has that its session has not. */
export interface News {
  readonly readings: { row: number; told: Told }[];
  /** Cells that were empty when their row was first told. */
  readonly additions: Map<number, Amendment>;
  /** The rig of the last point in the sheet. */
  readonly rig?: string;
}

/** Compares a worksheet with its session. A sheet that is not of the waiting points is refused. */
export function newsIn(
  entries: readonly Entry[],
  session: Session,
  storedFor: (point: number) => Measurement | undefined,
): News {
  const axes = session.parameters.map((parameter) => new Axis(parameter));
  const waiting = new Map(
    session.rigs.flatMap(({ name, points }) =>
      points.map(({ id, vector }) => [id, { rig: name, vector }] as const),
    ),
  );
  const answers: Answer[] = [];
  const additions: News["additions"] = new Map();
  let rig: string | undefined;
  for (const entry of onceEach(entries)) {
    const point = waiting.get(entry.point);
    const stored = point ? undefined : storedFor(entry.point);
    rig = point?.rig ?? stored?.rig ?? rig;
    if (!isFilled(entry)) continue;
    if (point) {
      answers.push({ entry, asked: point.vector });
      continue;
    }
    const amendment = amendmentIn(entry, stored, session, axes);
    if (Object.keys(amendment).length > 0) additions.set(entry.point, amendment);
  }
  requireOwnSettings(answers, axes);
  requireNoDitto(answers, axes);
  const readings = answers.map((answer) => ({ row: answer.entry.row, told: toldOf(answer, axes) }));
  return { readings, additions, rig };
}

const isFilled = (entry: Entry): entry is Filled => entry.outcome !== undefined;

function conflict({ row }: Entry, ...sentences: string[]): Refusal {
  return new Refusal(409, `Row ${row}: ${sentences.join(" ")}`);
}

/** Sheets that were joined may hold a point twice, but not with two readings. */
function onceEach(entries: readonly Entry[]): Iterable<Entry> {
  const byPoint = new Map<number, Entry>();
  const contentOf = ({ setting, outcome }: Entry): string => JSON.stringify([setting, outcome]);
  for (const entry of entries) {
    const earlier = byPoint.get(entry.point);
    if (!earlier?.outcome) byPoint.set(entry.point, entry);
    else if (entry.outcome && contentOf(entry) !== contentOf(earlier)) {
      const cure = "A point has one reading: give their mean and its stderr, or import the others.";
      throw conflict(entry, `point ${entry.point} is in row ${earlier.row} too.`, cure);
    }
  }
  return byPoint.values();
}

/** For a row whose point is not waiting. */
function amendmentIn(
  entry: Filled,
  stored: Measurement | undefined,
  { objectives = [] }: Session,
  axes: readonly Axis[],
): Amendment {
  const { point, setting, outcome } = entry;
  if (!stored?.rig) {
    const cause = `It was withdrawn${entry.isMarked ? "" : ", or the sheet is another session's"}.`;
    const cure = "If it was measured, import the sheet: send it to …/measurements.";
    throw conflict(entry, `point ${point} is not waiting.`, cause, cure, FETCH_AGAIN);
  }
  const [edited] = editedIn(axes, setting, stored.vector);
  if (edited !== undefined) {
    const held = `${quote(axes[edited].name)} at ${axes[edited].show(stored.vector[edited])}`;
    const cure = "If that was wrong, retract the reading and import the right one.";
    throw conflict(entry, `point ${point} was told before, with ${held}.`, cure, FETCH_AGAIN);
  }
  const names = objectives.map(({ name }) => name);
  const amendment = additionsTo(stored, outcome, names);
  if (amendment) return amendment;
  const held = stored.state === "failed" ? "failed" : `value ${stored.value}`;
  const cure = `To correct it, use …/measurements/${point}/amend.`;
  throw conflict(entry, `point ${point} already has another reading (${held}).`, cure, FETCH_AGAIN);
}

/** With no `session` column, only the settings can show that a sheet is another session's. */
function requireOwnSettings(answers: readonly Answer[], axes: readonly Axis[]): void {
  const strays = answers.filter(
    ({ entry, asked }) => !entry.isMarked && isElsewhere(axes, entry.setting, asked),
  );
  if (strays.length < 2 || 2 * strays.length < answers.length) return;
  const { entry } = strays[0];
  const fault = `this is not the setting of point ${entry.point}, and many rows are as far off.`;
  throw conflict(entry, fault, 'If they were edited on purpose, keep the column "session".');
}

/** Below an edit, an empty or merged cell may mean "as above" as well as "as proposed". */
function requireNoDitto(answers: readonly Answer[], axes: readonly Axis[]): void {
  const edited = new Set(
    answers.flatMap(({ entry, asked }) => editedIn(axes, entry.setting, asked)),
  );
  for (const { entry } of answers) {
    const gap = entry.gaps.find((i) => edited.has(i));
    if (gap === undefined) continue;
    const fault = `${quote(axes[gap].name)} is empty, and was edited in another row.`;
    throw new Refusal(422, `Row ${entry.row}: ${fault} Fill in what was set.`);
  }
}

function toldOf({ entry, asked }: Answer, axes: readonly Axis[]): Told {
  const [applied, context]: Settings[] = [{}, {}];
  for (const i of editedIn(axes, entry.setting, asked)) {
    const [axis, x] = [axes[i], entry.setting[i]!];
    if (hasLostItsMark(axis, x, asked[i])) {
      const fault = `${quote(axis.name)} is ${x}, which is ${asked[i]} without its decimal point.`;
      const cure = "For a spreadsheet that has decimal commas, fetch points.csv?decimal=comma.";
      throw new Refusal(422, `Row ${entry.row}: ${fault} ${cure}`);
    }
    (axis.isContext ? context : applied)[axis.name] = axis.show(x);
  }
  return {
    point: entry.point,
    ...entry.outcome,
    ...(Object.keys(applied).length > 0 && { applied }),
    ...(Object.keys(context).length > 0 && { context }),
  };
}
