/** A least-squares line through a stream of points, by Welford's updates. */
export interface Trend {
  readonly n: number;
  readonly meanX: number;
  readonly meanY: number;
  readonly xx: number;
  readonly xy: number;
}

export const NO_TREND: Trend = { n: 0, meanX: 0, meanY: 0, xx: 0, xy: 0 };

export function withPoint(trend: Trend, x: number, y: number): Trend {
  const n = trend.n + 1;
  const dx = x - trend.meanX;
  const [meanX, meanY] = [trend.meanX + dx / n, trend.meanY + (y - trend.meanY) / n];
  return { n, meanX, meanY, xx: trend.xx + dx * (x - meanX), xy: trend.xy + dx * (y - meanY) };
}

export function slopeOf({ n, xx, xy }: Trend): number | undefined {
  return n >= 3 ? xy / xx : undefined;
}
