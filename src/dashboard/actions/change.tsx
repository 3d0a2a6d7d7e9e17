import type { JSX } from "preact";
import type { Session } from "../../schemas/replies.js";
import { ApiError } from "../api/request.js";
import { FormDialog, type Closable } from "../parts/dialog.js";
import { FieldRow } from "../parts/field-row.js";
import { Field } from "../parts/field.js";
import { Shortlist } from "../parts/shortlist.js";
import { rethrowByRow, type Typed } from "../parts/typed.js";
import { useView } from "../session/context.js";

const LIMITS = ["min", "max", "maxMove"] as const;

/** Sends only the fields that were touched, so it cannot undo what someone else has just changed. */
export function ChangeDialog({ onClose }: Closable): JSX.Element {
  const { session, rules, live } = useView();

  async function submit(typed: Typed): Promise<void> {
    const edits = session.parameters.map((_, i) => editOf(typed, session, i));
    const rows = edits.flatMap((edit, i) => (edit ? [i] : []));
    const change = {
      name: typed.get("name")?.trim(),
      budget: typed.has("budget") ? (typed.text("budget") ?? null) : undefined,
      parameters: rows.length > 0 ? rows.map((i) => edits[i]) : undefined,
      constraints: typed.lines("constraints"),
      softConstraints: typed.lines("softConstraints"),
    };
    if (Object.values(change).every((part) => part === undefined)) return;
    await live.act(["changes"], change).catch((error) => rethrowByRow(error, rows));
  }

  return (
    <FormDialog title="Change the plan" action="Apply changes" submit={submit} onClose={onClose}>
      <p class="quiet">
        What has been learnt stays. To hold a knob still, give it the same min and max.
      </p>
      <div class="fields">
        <Field name="name" label="Name" initial={session.name} />
        <Field name="budget" label="Budget" initial={session.budget} placeholder="no limit" />
      </div>
      <Shortlist names={rules.names} size={8}>
        {(places) => places.map((i) => <KnobLimits key={i} place={i} />)}
      </Shortlist>
      <Field
        name="constraints"
        label="Hard rules"
        rows={2}
        initial={linesOf(session.constraints)}
      />
      <Field
        name="softConstraints"
        label="Soft limits"
        rows={2}
        initial={linesOf(session.softConstraints)}
      />
    </FormDialog>
  );
}

function KnobLimits({ place }: { place: number }): JSX.Element {
  const { name, min, max, maxMove, unit } = useView().session.parameters[place];
  const fields = {
    min: { label: "Min", initial: min },
    max: { label: "Max", initial: max },
    maxMove: { label: "Max move", initial: maxMove },
    unit: { label: "Unit", initial: unit },
  };
  return (
    <FieldRow at={`parameters[${place}]`} label={name} class="limits" fields={fields}>
      <legend>{name}</legend>
    </FieldRow>
  );
}

const linesOf = (formulas: readonly string[]): string =>
  formulas.map((formula) => formula.replaceAll(/[\r\n]+/g, " ")).join("\n");

function editOf(typed: Typed, { parameters }: Session, i: number): object | undefined {
  const at = `parameters[${i}]`;
  const cleared = LIMITS.find(
    (key) => parameters[i][key] !== undefined && typed.get(`${at}.${key}`)?.trim() === "",
  );
  if (cleared) {
    const message = "This limit can be widened, but not removed.";
    const errors = [{ field: `${at}.${cleared}`, message }];
    throw new ApiError({ status: 422, detail: `${parameters[i].name}: ${message}`, errors });
  }
  const [limits, unit] = [typed.group(at, LIMITS), typed.get(`${at}.unit`)?.trim()];
  return limits || unit !== undefined ? { name: parameters[i].name, ...limits, unit } : undefined;
}
