import {
  concatMap,
  defer,
  ignoreElements,
  map,
  merge,
  scan,
  share,
  tap,
  type Observable,
  type OperatorFunction,
} from 'rxjs';
import {
  averageOf,
  countOf,
  filterValues,
  keyBy,
  runningAggregate,
  toValues,
  tumbling,
  unkey,
  windowAggregate,
  withEventTime,
  type StreamElement,
} from 'rxjs-event-time';
import {
  countyDelays,
  countyDelaysTime,
  generateDelays,
  generateFares,
  generateRides,
  hourlyTips,
  hourlyTipsTime,
  longRideAlerts,
  longRideAlertsTime,
  rideCleansing,
  rideCleansingTime,
  ridesAndFares,
  ridesAndFaresTime,
  type TaxiRide,
  type TimeSettings,
} from 'rxjs-event-time/labs';
import { barChart, mapChart } from './charts.js';

/** Each tick plays five minutes of the generators, whose ids are 20 seconds apart. */
const IDS_PER_TICK = 15;

export interface LiveLab {
  readonly name: string;
  readonly caption: string;
  /** Runs the lab. Each value draws the chart as it then stands, so that only those that are shown get drawn. */
  readonly run: (tick$: Observable<unknown>) => Observable<() => Element>;
}

export const LIVE_LABS: readonly LiveLab[] = [
  {
    name: 'hourly-tips',
    caption: 'Chained windows: the tips of each driver in each hour, then the best of those.',
    run: (tick$) =>
      hourlyTips(play(generateFares(), hourlyTipsTime, tick$)).pipe(
        toValues(),
        map(({ windowEnd, driverId, tips }) => ({
          label: `${hourOf(windowEnd)} · ${driverId}`,
          value: tips,
          text: `$${tips.toFixed(2)}`,
        })),
        latest(8),
        map((bars) => () => barChart(bars)),
      ),
  },
  {
    name: 'county-delays',
    caption: 'Sliding windows: each hour, the three counties with the worst average delay over 24 hours.',
    run: (tick$) =>
      countyDelays(play(generateDelays(), countyDelaysTime, tick$)).pipe(
        toValues(),
        map(({ windowEnd, ranking }) =>
          ranking.map(({ county, averageDelay }) => ({
            label: `${hourOf(windowEnd)} · ${county}`,
            value: averageDelay,
            text: `${averageDelay.toFixed(1)} min`,
          })),
        ),
        map((bars) => () => barChart(bars)),
      ),
  },
  {
    name: 'long-ride-alerts',
    caption: 'State and timers: an alert when a ride passes two hours. Here they are counted by the hour.',
    run: (tick$) =>
      longRideAlerts(play(generateRides(), longRideAlertsTime, tick$, 2)).pipe(
        unkey(),
        windowAggregate(tumbling('1h'), countOf()),
        toValues(),
        map(({ window, value }) => ({ label: `hour to ${hourOf(window.end)}`, value, text: `${value}` })),
        latest(8),
        map((bars) => () => barChart(bars)),
      ),
  },
  {
    name: 'rides-and-fares',
    caption: 'Two inputs: each ride meets its fare, which gives the average fare for each size of party.',
    run: (tick$) =>
      ridesAndFares(
        play(generateRides(), ridesAndFaresTime.rides, tick$, 2),
        play(generateFares(), ridesAndFaresTime.fares, tick$),
      ).pipe(
        keyBy(({ ride }) => ride.passengerCnt),
        runningAggregate(averageOf(({ fare }) => fare.totalFare)),
        toValues(),
        scan((averages, { key, value }) => new Map(averages).set(key, value), new Map<number, number>()),
        map((averages) => [...averages].sort(([a], [b]) => a - b)),
        map((rows) =>
          rows.map(([size, value]) => ({ label: `party of ${size}`, value, text: `$${value.toFixed(2)}` })),
        ),
        map((bars) => () => barChart(bars)),
      ),
  },
  {
    name: 'ride-cleansing',
    caption: 'A filter: where the latest rides started. The red ones start or end outside the city, and are removed.',
    run(tick$) {
      const starts$ = play(generateRides(), rideCleansingTime, tick$, 2).pipe(
        filterValues((ride) => ride.isStart),
        share(),
      );
      const kept = new WeakSet<TaxiRide>();
      return merge(
        rideCleansing(starts$).pipe(
          toValues(),
          tap((ride) => kept.add(ride)),
          ignoreElements(),
        ),
        starts$.pipe(toValues()),
      ).pipe(
        map((ride) => ({ longitude: ride.startLon, latitude: ride.startLat, kept: kept.has(ride) })),
        latest(1000),
        map((pickups) => () => mapChart(pickups)),
      );
    },
  },
];

/** Takes the next values of an endless generator on each tick, and gives them their time. */
function play<T>(
  values: Iterable<T>,
  { timestampOf, watermarks }: TimeSettings<NoInfer<T>>,
  tick$: Observable<unknown>,
  valuesPerId = 1,
): Observable<StreamElement<T>> {
  return defer(() => {
    const iterator = values[Symbol.iterator]();
    return tick$.pipe(
      concatMap(() => Array.from({ length: IDS_PER_TICK * valuesPerId }, () => iterator.next().value as T)),
    );
  }).pipe(withEventTime(timestampOf, { watermarks }));
}

function latest<T>(count: number): OperatorFunction<T, T[]> {
  return scan((values, value) => [...values.slice(1 - count), value], [] as T[]);
}

const hourOf = (time: number): string => new Date(time).toISOString().slice(11, 16);
