// Our pipelines, as a user of the package would write them. Each comes with the way to digest one of its results.
import { connect, filter } from 'rxjs';
import * as eventTime from 'rxjs-event-time';
import { Nexmark, Ride, Side } from '../events/streams.js';

const { averageOf, boundedOutOfOrderness, countOf, filterValues, intervalJoin, keyBy, keyedProcess, maxBy } = eventTime;
const { maxOf, session, sliding, sumOf, toValues, tumbling, unkey, valueState, windowAggregate, windowJoin } = eventTime;
const { withEventTime } = eventTime;

const timed = (bound) => withEventTime((event) => event.time, { watermarks: boundedOutOfOrderness(bound) });
const bids = () => filter((event) => event.kind === Nexmark.bid);
const ofKind = (timed$, kind) => timed$.pipe(filterValues((event) => event.kind === kind));

const windowed = (digest, { key, window, value }) => digest.add(key, window.end, value);
const winner = (digest, { window, value }) => digest.add(value.key, window.end, value.value);

const perKey = (bound, assigner, aggregator) => [
  timed(bound),
  keyBy((event) => event.key),
  windowAggregate(assigner, aggregator),
];

/** The highest value, and of equals the lowest key, so that the order of arrival cannot matter. */
const best = () => maxBy({ compare: (a, b) => Math.sign(a.value - b.value || b.key - a.key) });

function longRideAlerts(limit) {
  return keyedProcess({
    state: { first: valueState() },
    onValue(event, { key, state, setTimer, clearTimer }) {
      const first = state.first.get();
      if (first === undefined) {
        state.first.set(event);
        setTimer(event.time + limit);
        return;
      }
      state.first.clear();
      clearTimer(first.time + limit);
      if (Math.abs(event.time - first.time) > limit) return [key];
    },
    onTimer(_, { key, state }) {
      const { kind } = state.first.get();
      state.first.clear();
      if (kind === Ride.start) return [key];
    },
  });
}

const pipeline = (operatorsOf, digestOne) => ({ operatorsOf, digestOne });

export const pipelines = {
  tumblingSum: pipeline(({ bound, size }) => perKey(bound, tumbling(size), sumOf((event) => event.value)), windowed),
  slidingAverage: pipeline(
    ({ bound, size, slide }) => perKey(bound, sliding(size, slide), averageOf((event) => event.value)),
    (digest, { key, window, value }) => digest.add(key, window.end, value * 1000),
  ),
  slidingMax: pipeline(
    ({ bound, size, slide }) => perKey(bound, sliding(size, slide), maxOf((event) => event.value)),
    windowed,
  ),
  sessionSum: pipeline(({ bound, gap }) => perKey(bound, session(gap), sumOf((event) => event.value)), windowed),
  hourlyTips: pipeline(
    ({ bound, size }) => [
      ...perKey(bound, tumbling(size), sumOf((fare) => fare.value)),
      unkey(),
      windowAggregate(tumbling(size), best()),
    ],
    winner,
  ),
  longRides: pipeline(
    ({ bound, limit }) => [timed(bound), keyBy((ride) => ride.key), longRideAlerts(limit)],
    (digest, key) => digest.add(key, 0, 0),
  ),
  intervalJoin: pipeline(
    ({ bound, within }) => [
      timed(bound),
      keyBy((event) => event.key),
      connect((all$) => ofKind(all$, Side.left).pipe(intervalJoin(ofKind(all$, Side.right), { from: 0, to: within }))),
    ],
    (digest, { key, left, right }) => digest.add(key, left.time, right.value),
  ),
  hotItems: pipeline(
    ({ bound, size, slide }) => [
      bids(),
      ...perKey(bound, sliding(size, slide), countOf()),
      unkey(),
      windowAggregate(tumbling(slide), best()),
    ],
    winner,
  ),
  highestBid: pipeline(({ bound, size }) => [bids(), timed(bound), windowAggregate(tumbling(size), best())], winner),
  newSellers: pipeline(
    ({ bound, size }) => [
      filter((event) => event.kind !== Nexmark.bid),
      timed(bound),
      keyBy((event) => event.user),
      connect((all$) => ofKind(all$, Nexmark.person).pipe(windowJoin(ofKind(all$, Nexmark.auction), tumbling(size)))),
    ],
    (digest, { key, left, right }) => digest.add(key, left.time, right.key),
  ),
  bidSessions: pipeline(
    ({ bound, gap }) => [bids(), timed(bound), keyBy((bid) => bid.user), windowAggregate(session(gap), countOf())],
    windowed,
  ),
};

/** Subscribes to a pipeline over `source$`, and resolves when it has completed. */
export function runPipeline({ operatorsOf, digestOne }, source$, settings, digest) {
  return source$.pipe(...operatorsOf(settings), toValues()).forEach((result) => digestOne(digest, result));
}
