import type { Vector } from "../../maths/vector.js";
import { Refusal } from "../../refusal.js";
import type { Settings } from "../../schemas/basics.js";
import type { Measurement, Session } from "../../schemas/replies.js";
import type { Amendment, Told } from "../../schemas/requests.js";
import { Axis } from "../../space/axis.js";
import { quote } from "../../words.js";
import { sessionMark } from "./columns.js";
import { editedIn, hasLostItsMark, isElsewhere, isRounded } from "./edits.js";
import type { Entry } from "./read.js";

type Filled = Required<Entry>;

/** What a worksheet has that its session has not. */
export interface News {
  readonly readings: { row: number; told: Told }[];
  /** Cells that were empty when their row was first told. */
  readonly additions: { point: number; amendment: Amendment }[];
  /** The rig of the last point in the sheet. */
  rig?: string;
}

const FETCH_AGAIN = "Fetch points.csv again for the points that wait now.";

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
  const foreign = entries.find(
    ({ mark }) => mark && mark.toLowerCase() !== sessionMark(session.id),
  );
  if (foreign)
    throw conflict(foreign, `is from another session, ${quote(foreign.mark)}. ${FETCH_AGAIN}`);

  const news: News = { readings: [], additions: [] };
  const strays: Entry[] = [];
  for (const entry of onceEach(entries)) {
    const point = waiting.get(entry.point);
    const stored = point ? undefined : storedFor(entry.point);
    news.rig = point?.rig ?? stored?.rig ?? news.rig;
    if (!isFilled(entry)) continue;
    if (point) {
      news.readings.push({ row: entry.row, told: toldOf(entry, axes, point.vector) });
      if (!entry.mark && isElsewhere(axes, entry.setting, point.vector)) strays.push(entry);
    } else if (stored?.rig) {
      const amendment = additionsTo(stored, entry, axes);
      if (amendment) news.additions.push({ point: entry.point, amendment });
    } else {
      const cause = "It was withdrawn, or the sheet is another session's.";
      const cure = "If it was measured, import its row: send it to …/measurements.";
      throw conflict(entry, `point ${entry.point} is not waiting. ${cause} ${cure} ${FETCH_AGAIN}`);
    }
  }
  if (strays.length > 1 && 2 * strays.length > news.readings.length) {
    const fault = `is not the setting of point ${strays[0].point}, and most rows are as far off.`;
    throw conflict(
      strays[0],
      `${fault} If they were edited on purpose, keep the sheet's "session" column.`,
    );
  }
  return news;
}

const isFilled = (entry: Entry): entry is Filled => entry.outcome !== undefined;

function conflict({ row }: Entry, message: string): Refusal {
  return new Refusal(409, `Row ${row}: ${message}`);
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
      throw conflict(entry, `point ${entry.point} is in row ${earlier.row} too. ${cure}`);
    }
  }
  return byPoint.values();
}

function toldOf(entry: Filled, axes: readonly Axis[], asked: Vector): Told {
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
  const unlessEmpty = (fields: Settings): Settings | undefined =>
    Object.keys(fields).length > 0 ? fields : undefined;
  return {
    point: entry.point,
    ...entry.outcome,
    applied: unlessEmpty(applied),
    context: unlessEmpty(context),
  };
}

/** A row that was told before must agree with the log, as it is or as it was before an amendment. */
function additionsTo(
  stored: Measurement,
  entry: Filled,
  axes: readonly Axis[],
): Amendment | undefined {
  const { value, failed, outputs = {}, stderr, note } = entry.outcome;
  const versions = [stored, ...(stored.amendments ?? [])];
  const wasTold = (
    cell: number,
    of: (version: (typeof versions)[number]) => number | null | undefined,
  ): boolean => versions.map(of).some((told) => typeof told === "number" && isRounded(cell, told));
  const given = Object.entries(outputs).filter(
    (pair): pair is [string, number] => pair[1] !== null,
  );
  const late = given.filter(([name]) => stored.outputs[name] === null);
  const agrees =
    editedIn(axes, entry.setting, stored.vector).length === 0 &&
    (failed
      ? versions.some((version) => version.value === null)
      : stored.state !== "failed" || versions.length > 1) &&
    (typeof value !== "number" || wasTold(value, (version) => version.value)) &&
    (stderr === undefined ||
      stored.stderr === undefined ||
      wasTold(stderr, (version) => version.stderr)) &&
    given.every(
      ([name, cell]) =>
        stored.outputs[name] === null || wasTold(cell, (version) => version.outputs[name]),
    );
  if (!agrees) {
    const fault = `point ${entry.point} was told before, and differently (${stored.value ?? "failed"}).`;
    const cure = `To correct it, use …/measurements/${entry.point}/amend. If this sheet is an old one:`;
    throw conflict(entry, `${fault} ${cure} ${FETCH_AGAIN}`);
  }
  if (stored.state === "retracted" || stored.state === "failed") return undefined;
  const amendment: Amendment = {
    ...(late.length > 0 && { outputs: Object.fromEntries(late) }),
    ...(stderr !== undefined && versions.every((v) => v.stderr === undefined) && { stderr }),
    ...(note && versions.every((version) => !version.note) && { note }),
  };
  return Object.keys(amendment).length > 0 ? amendment : undefined;
}
