/** A Date header counts whole seconds, so a smaller difference means nothing. */
const SLACK_MILLISECONDS = 3000;

let serverAhead = 0;

/** Lab PCs off the network drift, and "last reading 7 min ago" must not be this one's error. */
export const serverNow = (): number => Date.now() + serverAhead;

export function noteServerTime(dateHeader: string | null): void {
  const ahead = Date.parse(dateHeader ?? "") - Date.now();
  if (Math.abs(ahead - serverAhead) > SLACK_MILLISECONDS) serverAhead = ahead;
}
