/** JSON would turn any other number into null, and a field never changes its type. */
export const finite = (value?: number | null): number | undefined =>
  Number.isFinite(value) ? value! : undefined;
