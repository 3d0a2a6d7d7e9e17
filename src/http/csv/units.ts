/** Units of one quantity that no prefix links. Each pattern holds the spellings of one unit. */
const FAMILIES = [
  [/^(°|º|deg\s?)?C$/i, /^(°|º|deg\s?)?F$/i, /^(°|º|deg\s?)?K$/i],
  [/^(s|secs?|seconds?)$/, /^(mins?|minutes?)$/, /^(h|hrs?|hours?)$/, /^(d|days?)$/],
  [/^Pa$/i, /^bar$/i, /^psi$/i, /^atm$/i, /^torr$/i],
  [/^(°|º|deg|degrees?)$/, /^(rad|radians?)$/],
  [/^m$/, /^(in|inch|inches)$/, /^ft$/],
];
const PREFIX = /^[pnμmckMG](?=.)/;

const tidy = (unit: string): string => unit.normalize("NFKC").trim().replace(/^u/, "μ");

/** Each way to read a unit as a prefix, which may be empty, and a base. */
function readingsOf(unit: string): { prefix: string; base: string }[] {
  const whole = { prefix: "", base: unit };
  return PREFIX.test(unit) ? [whole, { prefix: unit[0], base: unit.slice(1) }] : [whole];
}

/** Whether two units are known to differ in scale. Others that look different may be the same. */
export function differInScale(first: string, second: string): boolean {
  const [a, b] = [tidy(first), tidy(second)];
  // Letter case is forgiven, except where it alone tells milli from mega.
  const isMegaForMilli =
    /^(mM|Mm)$/.test(a[0] + b[0]) && /^[A-Z]/.test(a.slice(1)) && a.slice(1) === b.slice(1);
  if (a.toLowerCase() === b.toLowerCase()) return isMegaForMilli;
  return readingsOf(a).some((x) =>
    readingsOf(b).some(
      (y) =>
        FAMILIES.some((family) => {
          const [i, j] = [x, y].map(({ base }) => family.findIndex((unit) => unit.test(base)));
          return i >= 0 && j >= 0 && (i !== j || x.prefix !== y.prefix);
        }) || x.base === y.base,
    ),
  );
}
