import type { Observable } from 'rxjs';
import { ascending, keyBy, maxBy, sumOf, tumbling, unkey, windowAggregate, type StreamElement } from 'rxjs-event-time';
import type { TaxiFare } from '../data/taxi.js';
import type { TimeSettings } from '../data/time-settings.js';
import { byTips, driverTips, type DriverTips, type Tip } from './driver-tips.js';

/** The time settings of {@link hourlyTips} and its variants. */
export const hourlyTipsTime: TimeSettings<Pick<TaxiFare, 'startTime'>> = {
  timestampOf: (fare) => fare.startTime,
  watermarks: ascending(),
};

/**
 * Finds the driver with the most tips in each hour.
 *
 * @example
 * const { timestampOf, watermarks } = hourlyTipsTime;
 * fromIterable(generateFares({ count: 179 }), timestampOf, { watermarks })
 *   .pipe(hourlyTips, toValues())
 *   .subscribe(console.log);
 * // Output:
 * // { windowEnd: 1577883600000, driverId: 2013000089, tips: 76 }
 */
export function hourlyTips(fares$: Observable<StreamElement<Tip>>): Observable<StreamElement<DriverTips>> {
  return fares$.pipe(tipsPerDriver, bestDriver);
}

/** Keeps one running sum for each driver and hour. */
export function tipsPerDriver(fares$: Observable<StreamElement<Tip>>): Observable<StreamElement<DriverTips>> {
  return fares$.pipe(
    keyBy((fare) => fare.driverId),
    windowAggregate(
      tumbling('1h'),
      sumOf((fare) => fare.tip),
      { process: (tips, { key, window }) => [driverTips(window.end, key, tips)] },
    ),
    unkey(),
  );
}

/** A window's result is stamped with its last millisecond, so an hour's sums all fall in that same hour here. */
export function bestDriver(sums$: Observable<StreamElement<DriverTips>>): Observable<StreamElement<DriverTips>> {
  return sums$.pipe(windowAggregate(tumbling('1h'), maxBy(byTips), { process: (best) => [best] }));
}
