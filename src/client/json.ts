/** JSON's own null for NaN would read as "left out", and a bound would vanish without a word. */
export function toJson(body: object): string {
  return JSON.stringify(body, (_key, value) =>
    typeof value === "number" && !Number.isFinite(value) ? String(value) : value,
  );
}
