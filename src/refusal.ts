/** A request that cannot be honoured. It changes nothing, and its message names the cure. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly extra: RefusalExtra = {},
  ) {
    super(message);
  }
}

export interface RefusalExtra {
  /** Each fault beside its field, for forms. */
  errors?: { field: string; message: string }[];
  /** The nearest setting that keeps the hard rules. */
  nearest?: Record<string, number | string>;
}

export function badField(field: string, message: string, extra: RefusalExtra = {}): Refusal {
  return new Refusal(422, `${field}: ${message}`, { errors: [{ field, message }], ...extra });
}
