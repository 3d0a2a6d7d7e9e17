import type { ComponentChildren, JSX } from "preact";
import { routesOf } from "../api/request.js";
import { isRefused, orRefusal, type Refused, type Routes } from "../api/routes.js";
import { useLoaded } from "../api/use-loaded.js";
import { Notice } from "../parts/notice.js";
import { useView } from "../session/context.js";

/** The model's answer to a question. It is asked again after each write, and when `inputs` change. */
export function useAnswer<Answer>(
  ask: (routes: Routes) => Promise<Answer>,
  inputs: readonly unknown[] = [],
): Answer | Refused | undefined {
  const { id, version } = useView().session;
  return useLoaded(() => orRefusal(ask(routesOf(id))), [version, ...inputs], { isCostly: true });
}

/** Shows an answer once it has come, or else the server's reason for giving none. */
export function Answered<Answer extends object>(props: {
  answer: Answer | Refused | undefined;
  children(answer: Answer): ComponentChildren;
}): JSX.Element {
  const { answer } = props;
  if (!answer) return <p class="loading">Asking the model…</p>;
  if (isRefused(answer)) return <Notice tone="plain">{answer.refusal}</Notice>;
  return <>{props.children(answer)}</>;
}
