import type { MixedSettings, Parameter, Settings } from "./types.js";

/** Each knob in full, or `{ name: [min, max] }`. */
export type ParameterSet<X = Settings> =
  Parameter<X>[] | Record<string, [min: number, max: number] | Omit<Parameter<X>, "name">>;

/** The same, as it is inferred from a literal. */
export type GivenParameters =
  | readonly Parameter<MixedSettings>[]
  | Record<string, readonly [min: number, max: number] | Omit<Parameter<MixedSettings>, "name">>;

/** `Settings`, unless a knob has choices: then a type for each name, as far as names are known. */
export type SettingsOf<Given> = 0 extends 1 & Given
  ? Settings
  : Given extends readonly (infer Knob extends { name: string })[]
    ? SettingsByName<{ [Each in Knob as Each["name"]]: Each }, Knob>
    : SettingsByName<Given, Given[keyof Given]>;

type SettingsByName<Knobs, Knob> = [Extract<Knob, WithChoices<string>>] extends [never]
  ? string extends Knob["start" & keyof Knob]
    ? MixedSettings
    : Settings
  : string extends keyof Knobs
    ? MixedSettings
    : {
        -readonly [Name in keyof Knobs]: Knobs[Name] extends WithChoices<infer Choice>
          ? Choice
          : number;
      };

type WithChoices<Choice> = { choices: readonly Choice[] };

const isList = (given: unknown): given is readonly unknown[] => Array.isArray(given);

export function listOf(parameters: GivenParameters): readonly Parameter<MixedSettings>[] {
  if (isList(parameters)) return parameters;
  return Object.entries(parameters).map(([name, given]) => {
    if (!isList(given)) return { name, ...given };
    if (given.length === 2) return { name, min: given[0], max: given[1] };
    throw new TypeError(`${name}: give [min, max], or an object such as { choices: [...] }.`);
  });
}
