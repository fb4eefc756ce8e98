// The jobs in RxJS alone, with a group for each window and key.
import { debounce, filter, groupBy, map, mergeMap, partition, reduce, takeUntil, toArray } from 'rxjs';
import { Nexmark, Ride, Side } from '../events/streams.js';
import { EventClock } from './event-clock.js';

const isBid = (event) => event.kind === Nexmark.bid;
const better = (a, b) => (b.value > a.value || (b.value === a.value && b.key < a.key) ? b : a);
const digestRows = (rows$, digest) => rows$.forEach(({ key, end, value }) => digest.add(key, end, value));

/** A group for each tumbling window, whose key is the window's end. */
const tumble = (clock, size) =>
  groupBy(({ time }) => (Math.floor(time / size) + 1) * size, { duration: ({ key: end }) => clock.at(end - 1) });

/** A group for each sliding window, which gets a copy of each of its events. */
const slideBy = (clock, size, slide) => (events$) =>
  events$.pipe(
    mergeMap(({ time, key, value }) => {
      const copies = [];
      const first = (Math.floor(time / slide) + 1) * slide;
      for (let end = first; end - size <= time; end += slide) copies.push({ end, key, value });
      return copies;
    }),
    groupBy(({ end }) => end, { duration: ({ key: end }) => clock.at(end - 1) }),
  );

export function addToTotal(total, { value }) {
  total.sum += value;
  total.count++;
  return total;
}

/** The jobs on fixed windows. `perKey(window$, valueOf)` turns one window's events into a row for each key. */
export function windowQueries(perKey) {
  const sums = (window$) => perKey(window$, ({ sum }) => sum);
  const averages = (window$) => perKey(window$, ({ sum, count }) => (sum / count) * 1000);
  const counts = (window$) => perKey(window$, ({ count }) => count);
  const bestOf = (rowsOf) => (window$) => rowsOf(window$).pipe(reduce(better));
  const query = (operatorsOf) => (events, settings, digest) => {
    const clock = new EventClock(settings.bound);
    return digestRows(clock.drive(events).pipe(...operatorsOf(clock, settings)), digest);
  };
  return {
    tumblingSum: query((clock, { size }) => [tumble(clock, size), mergeMap(sums)]),
    slidingAverage: query((clock, { size, slide }) => [slideBy(clock, size, slide), mergeMap(averages)]),
    hourlyTips: query((clock, { size }) => [tumble(clock, size), mergeMap(bestOf(sums))]),
    hotItems: query((clock, { size, slide }) => [filter(isBid), slideBy(clock, size, slide), mergeMap(bestOf(counts))]),
  };
}

function groupPerKey(window$, valueOf) {
  return window$.pipe(
    groupBy((event) => event.key),
    mergeMap((key$) =>
      key$.pipe(
        reduce(addToTotal, { sum: 0, count: 0 }),
        map((total) => ({ key: key$.key, end: window$.key, value: valueOf(total) })),
      ),
    ),
  );
}

function sessions(clock, gap, keyOf, valueOf) {
  const duration = (session$) => session$.pipe(debounce(({ time }) => clock.at(time + gap + 0.5)));
  const add = (row, event) => {
    row.end = event.time + gap;
    row.value += valueOf(event);
    return row;
  };
  return [
    groupBy(keyOf, { duration }),
    mergeMap((key$) => key$.pipe(reduce(add, { key: key$.key, end: 0, value: 0 }))),
  ];
}

export const queries = {
  ...windowQueries(groupPerKey),

  sessionSum(events, { bound, gap }, digest) {
    const clock = new EventClock(bound);
    const operators = sessions(
      clock,
      gap,
      (event) => event.key,
      (event) => event.value,
    );
    return digestRows(clock.sort(events).pipe(...operators), digest);
  },

  bidSessions(events, { bound, gap }, digest) {
    const clock = new EventClock(bound);
    return digestRows(
      clock.sort(events, isBid).pipe(
        ...sessions(
          clock,
          gap,
          (bid) => bid.user,
          () => 1,
        ),
      ),
      digest,
    );
  },

  longRides(events, { bound, limit }, digest) {
    const clock = new EventClock(bound);
    const duration = (ride$) => ride$.pipe(mergeMap(({ time }, index) => (index > 0 ? [0] : clock.at(time + limit))));
    const isLong = ([first, second]) =>
      second ? Math.abs(second.time - first.time) > limit : first.kind === Ride.start;
    return clock
      .drive(events)
      .pipe(
        groupBy((ride) => ride.key, { duration }),
        mergeMap((ride$) => ride$.pipe(toArray())),
        filter(isLong),
      )
      .forEach(([{ key }]) => digest.add(key, 0, 0));
  },

  intervalJoin(events, { bound, within }, digest) {
    const clock = new EventClock(bound);
    const pairs = (key$) => {
      const [left$, right$] = partition(key$, (event) => event.kind === Side.left);
      return left$.pipe(
        mergeMap((left) =>
          right$.pipe(
            takeUntil(clock.at(left.time + within + 0.5)),
            map((right) => [left, right]),
          ),
        ),
      );
    };
    return clock
      .sort(events)
      .pipe(
        groupBy((event) => event.key),
        mergeMap(pairs),
      )
      .forEach(([left, right]) => digest.add(left.key, left.time, right.value));
  },

  highestBid(events, { bound, size }, digest) {
    const clock = new EventClock(bound);
    const highest = (window$) =>
      window$.pipe(
        reduce(better),
        map((bid) => ({ ...bid, end: window$.key })),
      );
    return digestRows(clock.drive(events).pipe(filter(isBid), tumble(clock, size), mergeMap(highest)), digest);
  },

  newSellers(events, { bound, size }, digest) {
    const clock = new EventClock(bound);
    const join = (rows) => {
      const people = new Map(rows.filter(({ kind }) => kind === Nexmark.person).map((row) => [row.user, row]));
      return rows
        .filter(({ kind, user }) => kind === Nexmark.auction && people.has(user))
        .map((auction) => [people.get(auction.user), auction]);
    };
    return clock
      .drive(events)
      .pipe(
        filter((event) => !isBid(event)),
        tumble(clock, size),
        mergeMap((window$) => window$.pipe(toArray(), mergeMap(join))),
      )
      .forEach(([person, auction]) => digest.add(person.user, person.time, auction.key));
  },
};
