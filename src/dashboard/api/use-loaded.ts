import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Pace } from "./pace.js";
import { Refresher } from "./refresher.js";

/** What `load` last gave. It loads again when `inputs` change; meanwhile the old value stays. */
export function useLoaded<Value>(
  load: () => Promise<Value>,
  inputs: readonly unknown[],
  pace: Pace = {},
): Value | undefined {
  const [value, setValue] = useState<Value>();
  const latest = useRef(load);
  latest.current = load;
  const refresher = useMemo(
    () => new Refresher(async () => setValue(await latest.current()), pace),
    [],
  );
  useLayoutEffect(() => refresher.nudge(), inputs);
  useLayoutEffect(() => () => refresher.stop(), []);
  return value;
}
