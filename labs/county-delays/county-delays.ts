import { fromCompare } from 'fp-ts/lib/Ord.js';
import type { Observable } from 'rxjs';
import {
  averageOf,
  boundedOutOfOrderness,
  keyBy,
  sliding,
  topK,
  tumbling,
  unkey,
  windowAggregate,
  type StreamElement,
} from 'rxjs-event-time';
import type { BusDelay } from '../data/delays.js';
import type { TimeSettings } from '../data/time-settings.js';

/** A county's average delay, in minutes. */
export interface CountyDelay {
  readonly county: string;
  readonly averageDelay: number;
}

/** The counties with the longest delays in the 24 hours before `windowEnd`, the worst first. */
export interface DelayRanking {
  readonly windowEnd: number;
  readonly ranking: readonly CountyDelay[];
}

/** The time settings of {@link countyDelays}. */
export const countyDelaysTime: TimeSettings<Pick<BusDelay, 'eventTime'>> = {
  timestampOf: (report) => report.eventTime,
  watermarks: boundedOutOfOrderness('5m'),
};

/** Equal averages rank by name, so that the order of arrival cannot matter. */
const byDelay = fromCompare<CountyDelay>((a, b) => {
  if (a.averageDelay !== b.averageDelay) return a.averageDelay > b.averageDelay ? 1 : -1;
  return a.county < b.county ? 1 : a.county > b.county ? -1 : 0;
});

/** Each hour, ranks the three counties with the longest average delay over the last 24 hours. */
export function countyDelays(
  delays$: Observable<StreamElement<Pick<BusDelay, 'county' | 'delay'>>>,
): Observable<StreamElement<DelayRanking>> {
  return delays$.pipe(
    keyBy((report) => report.county),
    windowAggregate(
      sliding('24h', '1h'),
      averageOf((report) => report.delay),
      { process: (averageDelay, { key }) => [{ county: key, averageDelay }] },
    ),
    unkey(),
    // One sliding window ends each hour, so a tumbling hour holds the results of exactly one.
    windowAggregate(tumbling('1h'), topK(3, byDelay), {
      process: (ranking, { window }) => [{ windowEnd: window.end, ranking }],
    }),
  );
}
