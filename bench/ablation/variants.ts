import { SETTINGS, type Settings } from "../../src/methods/auto/settings.js";

type Variants = Readonly<Record<string, Partial<Settings>>>;

const without = (...parts: string[]): Partial<Settings> => ({
  response: { ...SETTINGS.response, ...Object.fromEntries(parts.map((part) => [part, null])) },
});

/** The settings that switch each part of the model, and each rule, off. */
export const VARIANTS: Variants = {
  smooth: without("smooth"),
  rough: without("rough"),
  additive: without("additive"),
  linear: without("linear"),
  quadratic: without("quadratic"),
  bowl: without("bowl"),
  drift: without("drift"),
  warp: without("warp"),
  "noise-growth": without("noiseGrowth"),
  shears: { mostSheared: 0 },
  chains: { chains: 0 },
  outliers: { outlierScore: Infinity },
  "repeated-start": { repeatsStart: false },
  replication: { surprisingAbove: Infinity, replicatesAbove: Infinity },
  confirmation: { confirmEvery: Infinity },
  "greedy-step": { greedyAbove: Infinity },
  exploration: { mostExplored: 0 },
  "trust-region": { cleanAbove: Infinity },
  support: { supportScore: 0, caution: 0, tolerableDoubt: Infinity },
  corroboration: { distrustsOneReading: false },
};

export const SAFE_VARIANTS: Variants = {
  "safe-bound": { safeScore: 0 },
  "safe-step": { safeShare: 1e9, firstSafeStep: 1, longestSafeStep: 1 },
};

/** Parts whose worth is too small to show when each is switched off alone. */
export const CLOSE_CALLS = [
  "confirmation",
  "greedy-step",
  "additive",
  "bowl",
  "noise-growth",
  "replication",
  "smooth",
];

/** The settings that switch all of these parts off. */
export function together(parts: readonly string[]): Partial<Settings> {
  const variants = parts.map((part) => VARIANTS[part]);
  const terms = variants.flatMap(({ response = {} }) =>
    Object.keys(response).filter((term) => response[term] === null),
  );
  return Object.assign({}, ...variants, without(...terms));
}
