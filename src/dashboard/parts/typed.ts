import { ApiError } from "../api/request.js";

/**
 * What a person has typed, by the API's name for each field. A field left untouched is absent.
 * Numbers stay text: the server reads "3,55", and says so when "1,234" could mean two things.
 */
export class Typed extends Map<string, string> {
  /** Undefined if the field is blank. */
  text(name: string): string | undefined {
    return this.get(name)?.trim() || undefined;
  }

  lines(name: string): string[] | undefined {
    return this.get(name)
      ?.split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
  }

  /** The filled fields among `prefix.key`, by key; undefined if there are none. */
  group(prefix: string, keys: readonly string[]): Record<string, string> | undefined {
    const filled = keys.flatMap((key) => {
      const text = this.text(`${prefix}.${key}`);
      return text === undefined ? [] : [[key, text]];
    });
    return filled.length > 0 ? Object.fromEntries(filled) : undefined;
  }
}

/** The server counts the parameters that it was sent; `rows` gives the form's number for each. */
export function rethrowByRow(error: unknown, rows: readonly number[]): never {
  if (!(error instanceof ApiError)) throw error;
  const errors = error.problem.errors?.map(({ field, message }) => ({
    field: field.replace(/(?<=^parameters\[)\d+/, (k) => String(rows[Number(k)])),
    message,
  }));
  throw new ApiError({ ...error.problem, errors });
}
