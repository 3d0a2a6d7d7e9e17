import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { serverNow } from "../api/clock.js";
import { ago, timeText, universalTime } from "../format.js";
import { useIsPaper } from "./paper.js";

export function Time({ at }: { at: string }): JSX.Element {
  return <>{useIsPaper() ? universalTime(at) : timeText(at)}</>;
}

export function Ago({ time }: { time: string }): JSX.Element {
  const [, setTick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTick(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  return (
    <time dateTime={time} title={timeText(time)}>
      {ago((serverNow() - Date.parse(time)) / 1000)}
    </time>
  );
}
