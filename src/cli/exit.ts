export const EXIT = { error: 1, usage: 2, badReadings: 3 } as const;

/** An error that ends the command with a code of its own. */
export class Exit extends Error {
  constructor(
    readonly exitCode: number,
    message: string,
  ) {
    super(message);
  }
}

export function exitCodeOf(error: unknown): number {
  return error instanceof Exit ? error.exitCode : EXIT.error;
}
