import { fromCompare } from 'fp-ts/lib/Ord.js';
import type { TaxiFare, TaxiId } from '../data/taxi.js';

/** What the lab reads of a fare. */
export type Tip = Pick<TaxiFare, 'driverId' | 'tip'>;

/** One driver's tips in the hour before `windowEnd`. */
export interface DriverTips {
  readonly windowEnd: number;
  readonly driverId: TaxiId;
  readonly tips: number;
}

/** Rounds to the cent, since the last digits of a floating-point sum depend on the order of its terms. */
export function driverTips(windowEnd: number, driverId: TaxiId, tips: number): DriverTips {
  return { windowEnd, driverId, tips: Math.round(tips * 100) / 100 };
}

/** More tips are better. Of equal sums the lowest id wins, so that the order of arrival cannot matter. */
export const byTips = fromCompare<DriverTips>((a, b) => {
  if (a.tips !== b.tips) return a.tips > b.tips ? 1 : -1;
  return isLower(a.driverId, b.driverId) ? 1 : isLower(b.driverId, a.driverId) ? -1 : 0;
});

/** Numbers come before text. */
function isLower(a: TaxiId, b: TaxiId): boolean {
  return typeof a === typeof b ? a < b : typeof a === 'number';
}
