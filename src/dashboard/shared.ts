import { useLayoutEffect, useState } from "preact/hooks";

/** A value that lives outside the components, and that any of them may follow. */
export class Shared<Value> {
  private readonly listeners = new Set<(value: Value) => void>();

  constructor(private current: Value) {}

  get value(): Value {
    return this.current;
  }

  set(value: Value): void {
    this.current = value;
    for (const listener of this.listeners) listener(value);
  }

  /** Gives the function that ends the following. */
  follow(listener: (value: Value) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }
}

export function useShared<Value>(shared: Shared<Value>): Value {
  const [, setSeen] = useState(shared.value);
  useLayoutEffect(() => shared.follow(setSeen), [shared]);
  return shared.value;
}

/** Text that is shared by every tab and outlives them, where the browser allows storage. */
export function remembered(key: string): Shared<string> {
  const shared = new Shared("");
  try {
    shared.set(localStorage.getItem(key) ?? "");
    shared.follow((text) =>
      text ? localStorage.setItem(key, text) : localStorage.removeItem(key),
    );
    addEventListener("storage", (event) => event.key === key && shared.set(event.newValue ?? ""));
  } catch {
    // Storage is blocked, so the text lasts as long as the page.
  }
  return shared;
}
