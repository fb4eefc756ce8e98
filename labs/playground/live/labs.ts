import { ignoreElements, map, merge, scan, share, tap, type Observable, type OperatorFunction } from 'rxjs';
import { averageOf, filterValues, keyBy, runningAggregate, toValues } from 'rxjs-event-time';
import * as labs from 'rxjs-event-time/labs';
import { html } from '../view/dom.js';
import { barChart, mapChart, rankChart, type Bar } from './charts.js';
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
    caption: 'Sliding windows. Each hour, the three counties with the worst average delay over 24 hours.',
    run: worstCounties,
  },
  {
    name: 'long-ride-alerts',
    caption: 'State and timers. The oldest rides under way; a timer raises an alert when one passes two hours.',
    run: oldestRides,
  },
  {
    name: 'rides-and-fares',
    caption: 'Two inputs. Each ride meets its fare, which gives the average fare for each size of party.',
    run: faresByParty,
  },
  {
    name: 'ride-cleansing',
    caption: 'A filter. Where the latest rides started; the red ones start or end outside the city, and are removed.',
    run: pickups,
  },
];

function bestDrivers(feed: Feed): Observable<Drawing> {
  return labs.hourlyTips(feed.fares(labs.hourlyTipsTime)).pipe(
    toValues(),
    map(({ windowEnd, driverId, tips }) => ({
      label: `${new Date(windowEnd).toISOString().slice(11, 16)} · ${driverId}`,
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

function faresByParty(feed: Feed): Observable<Drawing> {
  const { rides, fares } = labs.ridesAndFaresTime;
  return labs.ridesAndFares(feed.rides(rides), feed.fares(fares)).pipe(
    keyBy(({ ride }) => ride.passengerCnt),
    runningAggregate(averageOf(({ fare }) => fare.totalFare)),
    toValues(),
    map(({ key, value }) => ({ label: `party of ${key}`, value, text: dollars(value) })),
    scan((bars, bar) => new Map(bars).set(bar.label, bar), new Map<string, Bar>()),
    map((bars) => () => barChart([...bars.values()].sort((a, b) => a.label.localeCompare(b.label)))),
  );
}

function pickups(feed: Feed): Observable<Drawing> {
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
    map((ride) => ({ longitude: ride.startLon, latitude: ride.startLat, kept: kept.has(ride) })),
    latest(1000),
    map((points) => () => mapChart(points)),
  );
}

function latest<T>(count: number): OperatorFunction<T, T[]> {
  return scan((values, value) => [...values.slice(1 - count), value], [] as T[]);
}

const dollars = (amount: number): string => `$${amount.toFixed(2)}`;
