/** The spec's lists of formulas, in the words that every form and card uses for them. */
export const FORMULAS = {
  constraints: {
    label: "Hard rules",
    example: "temperature + 5*feed <= 125",
    hint: "Optional, one a line. You are never asked for a setting that breaks one.",
  },
  softConstraints: {
    label: "Soft limits",
    example: "impurity <= 0.08",
    hint: "The answer keeps these, but the search may break them.",
  },
  safeConstraints: {
    label: "Safe limits",
    example: "pressure <= 12",
    hint: "The search is unlikely to break these. Every knob needs a start that keeps them.",
  },
  pauseUnless: {
    label: "Pause unless",
    example: "pressure <= 15",
    hint: "One reading that breaks one of these pauses the session.",
  },
} as const;

export type FormulaList = keyof typeof FORMULAS;

export const FORMULA_LISTS = Object.keys(FORMULAS) as FormulaList[];
