import { remembered, Shared } from "./shared.js";

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = (): string => (systemIsDark.matches ? "dark" : "light");
const choice = remembered("tuneloop.theme");

export const theme = new Shared("");

function apply(): void {
  const name = choice.value || systemTheme();
  document.documentElement.dataset.theme = name;
  theme.set(name);
}

/** Switching back to the system's theme forgets the choice, so the page follows the system again. */
export function switchTheme(): void {
  const other = theme.value === "dark" ? "light" : "dark";
  choice.set(other === systemTheme() ? "" : other);
}

choice.follow(apply);
systemIsDark.addEventListener("change", apply);
apply();
