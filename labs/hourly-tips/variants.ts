import type { Observable } from 'rxjs';
import {
  keyBy,
  mapValues,
  maxBy,
  runningAggregate,
  tumbling,
  unkey,
  windowProcess,
  windowReduce,
  type Duration,
  type StreamElement,
} from 'rxjs-event-time';
import { byTips, driverTips, type DriverTips, type Tip } from './driver-tips.js';
import { bestDriver, hourlyTips, tipsPerDriver } from './hourly-tips.js';

type Tips = Observable<StreamElement<Tip>>;
type Winners = Observable<StreamElement<DriverTips>>;

/** Four ways to write {@link hourlyTips}, to compare. All but `rolling` give the same results. */
export const hourlyTipsVariants = { aggregate: hourlyTips, reduce, process: buffering, rolling };

/** A reducer gives what it takes, so the running sum has to look like a fare. */
function reduce(fares$: Tips): Winners {
  return fares$.pipe(
    keyBy((fare) => fare.driverId),
    windowReduce(tumbling('1h'), (a, b) => ({ driverId: a.driverId, tip: a.tip + b.tip }), {
      process: ({ tip }, { key, window }) => [driverTips(window.end, key, tip)],
    }),
    unkey(),
    bestDriver,
  );
}

/** A full-window function holds every fare until its hour is over. */
function buffering(fares$: Tips): Winners {
  return fares$.pipe(
    keyBy((fare) => fare.driverId),
    windowProcess(tumbling('1h'), (fares, { key, window }) => {
      const tips = fares.reduce((sum, fare) => sum + fare.tip, 0);
      return [driverTips(window.end, key, tips)];
    }),
    unkey(),
    bestDriver,
  );
}

/**
 * A rolling maximum cannot know when an hour is over. So it reports the best so far after every sum, and keeps each
 * hour's state for ever unless it has a `ttl`.
 */
function rolling(fares$: Tips, options: { readonly ttl?: Duration } = {}): Winners {
  return fares$.pipe(
    tipsPerDriver,
    keyBy((sum) => sum.windowEnd),
    runningAggregate(maxBy(byTips), options),
    mapValues(({ value }) => value),
    unkey(),
  );
}
