import { ApiError } from "../api/request.js";

export const numbersIn = (text: string): string[] => text.split(/,?\s+|;/).filter(Boolean);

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

  /** A list of numbers. A comma separates two only where a space follows it, since 3,55 is one. */
  numbers(name: string): string[] | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : numbersIn(text);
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

/** Gives each of the server's objections the name that its field has in the form. */
export function rethrowRenamed(error: unknown, rename: (field: string) => string): never {
  if (!(error instanceof ApiError)) throw error;
  const errors = error.problem.errors?.map(({ field, message }) => ({
    field: rename(field),
    message,
  }));
  throw new ApiError({ ...error.problem, errors });
}

/** The server counts what it was sent of each list; `rows` gives the form's number for each. */
export function rethrowByRow(error: unknown, rows: Record<string, readonly number[]>): never {
  return rethrowRenamed(error, (field) =>
    field.replace(/^(\w+)\[(\d+)\]/, (whole, list: string, k: string) =>
      Object.hasOwn(rows, list) ? `${list}[${rows[list][Number(k)]}]` : whole,
    ),
  );
}

/** An objection of the page's own, shown as the server's are. */
export function objection(field: string, message: string): ApiError {
  return new ApiError({ status: 422, detail: message, errors: [{ field, message }] });
}
