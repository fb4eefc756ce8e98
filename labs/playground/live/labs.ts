import { ignoreElements, map, merge, scan, share, tap, type Observable, type OperatorFunction } from 'rxjs';
import { averageOf, filterValues, toValues, tumbling, unkey, windowAggregate } from 'rxjs-event-time';
import * as labs from 'rxjs-event-time/labs';
import { html } from '../view/dom.js';
import { barChart, routeChart, rankChart } from './charts.js';
import type { Feed } from './feed.js';

/** Draws a chart as it stands. A lab emits these and not charts, so that only those that are shown get drawn. */
type Drawing = () => Element;

export interface LiveLab {
  readonly name: string;
  readonly caption: string;
  readonly run: (feed: Feed) => Observable<Drawing>;
}

export const LIVE_LABS: readonly LiveLab[] = [
  {
    name: 'hourly-tips',
    caption: 'Chained windows. As the watermark passes each hour, the driver with the most tips in it.',
    run: bestDrivers,
  },
  {
    name: 'county-delays',
    caption:
      'Sliding windows. A column an hour: the three worst average delays over 24 hours, the worst in full colour.',
    run: worstCounties,
  },
  {
    name: 'long-ride-alerts',
    caption: 'State and timers. The oldest rides under way; a timer raises an alert when one passes two hours.',
    run: oldestRides,
  },
  {
    name: 'rides-and-fares',
    caption: 'Two inputs. Each ride meets its fare, which gives each hour’s average fare for one passenger.',
    run: faresPerPassenger,
  },
  {
    name: 'ride-cleansing',
    caption: 'A filter. The latest rides, by longitude. The red ones start or end outside the city, and are removed.',
    run: routes,
  },
];

function bestDrivers(feed: Feed): Observable<Drawing> {
  return labs.hourlyTips(feed.fares(labs.hourlyTipsTime)).pipe(
    toValues(),
    map(({ windowEnd, driverId, tips }) => ({
      label: `${hourOf(windowEnd)} · ${driverId}`,
      value: tips,
      text: dollars(tips),
    })),
    latest(8),
    map((bars) => () => barChart(bars)),
  );
}

function worstCounties(feed: Feed): Observable<Drawing> {
  return labs.countyDelays(feed.delays(labs.countyDelaysTime)).pipe(
    toValues(),
    map(({ ranking }) =>
      ranking.map(({ county, averageDelay }) => ({ label: county, text: `${averageDelay.toFixed(1)} min` })),
    ),
    latest(24),
    map((rankings) => () => rankChart(rankings, 24)),
  );
}

function oldestRides(feed: Feed): Observable<Drawing> {
  const rides$ = feed.rides(labs.longRideAlertsTime).pipe(share());
  // A ride's first event, until its second comes. The END may be the first.
  const unmatched = new Map<number, labs.TaxiRide>();
  let alerts: number[] = [];

  const draw: Drawing = () => {
    const starts = [...unmatched.values()].filter((ride) => ride.isStart).sort((a, b) => a.eventTime - b.eventTime);
    const bars = starts.slice(0, 7).map(({ rideId, eventTime }) => {
      const value = Math.max(Math.floor((feed.watermark - eventTime) / 60_000), 0);
      return { label: `ride ${rideId}`, value, text: `${value} min`, alarm: alerts.includes(rideId) };
    });
    const list = html('div', { class: 'alerts' }, `Latest alerts: ${alerts.slice(-4).join(', ') || 'none yet'}`);
    return html('div', {}, barChart(bars, 120), list);
  };

  return merge(
    labs.longRideAlerts(rides$).pipe(
      toValues(),
      map(({ rideId }) => rideId),
      latest(50),
      tap((ids) => (alerts = ids)),
    ),
    rides$.pipe(
      toValues(),
      tap((ride) => unmatched.delete(ride.rideId) || unmatched.set(ride.rideId, ride)),
    ),
  ).pipe(map(() => draw));
}

function faresPerPassenger(feed: Feed): Observable<Drawing> {
  const { rides, fares } = labs.ridesAndFaresTime;
  return labs.ridesAndFares(feed.rides(rides), feed.fares(fares)).pipe(
    unkey(),
    windowAggregate(
      tumbling('1h'),
      averageOf(({ ride, fare }) => fare.totalFare / ride.passengerCnt),
    ),
    toValues(),
    map(({ window, value }) => ({ label: hourOf(window.end), value, text: dollars(value) })),
    latest(8),
    map((bars) => () => barChart(bars)),
  );
}

function routes(feed: Feed): Observable<Drawing> {
  const starts$ = feed.rides(labs.rideCleansingTime).pipe(
    filterValues((ride) => ride.isStart),
    share(),
  );
  const kept = new WeakSet<labs.TaxiRide>();
  return merge(
    labs.rideCleansing(starts$).pipe(
      toValues(),
      tap((ride) => kept.add(ride)),
      ignoreElements(),
    ),
    starts$.pipe(toValues()),
  ).pipe(
    map((ride) => ({ from: ride.startLon, to: ride.endLon, kept: kept.has(ride) })),
    latest(1000),
    map((points) => () => routeChart(points)),
  );
}

function latest<T>(count: number): OperatorFunction<T, T[]> {
  return scan((values, value) => [...values.slice(1 - count), value], [] as T[]);
}

const hourOf = (time: number): string => new Date(time).toISOString().slice(11, 16);
const dollars = (amount: number): string => `$${amount.toFixed(2)}`;
