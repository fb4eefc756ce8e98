import { from } from 'rxjs';
import { toValues, withEventTime } from 'rxjs-event-time';
import * as labs from 'rxjs-event-time/labs';
import { createHarness } from 'rxjs-event-time/testing';

const HOUR = 3_600_000;
const NO_STATE = { keys: 0, windows: 0, timers: 0, entries: 0 };

const timed = (values, { timestampOf, watermarks }) => from(values).pipe(withEventTime(timestampOf, { watermarks }));

function valuesOf(elements$) {
  const values = [];
  elements$.pipe(toValues()).subscribe((value) => values.push(value));
  return values;
}

describe('ride-cleansing', () => {
  it('keeps both events of 9,912 of the first 10,000 rides', () => {
    const rides$ = timed(labs.generateRides({ count: 10_000 }), labs.rideCleansingTime);
    expect(valuesOf(labs.rideCleansing(rides$))).toHaveLength(2 * 9912);
  });

  it('includes the bounds, and needs both ends inside them', () => {
    const corners = { eventTime: 0, startLon: -74.05, startLat: 40.5, endLon: -73.7, endLat: 41 };
    const outside = [{ startLon: -74.051 }, { startLat: 40.499 }, { endLon: -73.699 }, { endLat: 41.001 }];
    const rides = [corners, ...outside.map((change) => ({ ...corners, ...change }))];
    expect(valuesOf(labs.rideCleansing(timed(rides, labs.rideCleansingTime)))).toEqual([corners]);
  });
});

describe('rides-and-fares', () => {
  it('pairs a START with its fare in either order, and then forgets both', () => {
    const harness = createHarness(labs.ridesAndFares);
    const [rides, fares] = harness.inputs;
    const pair = (rideId) => ({ ride: { rideId, isStart: true }, fare: { rideId } });
    rides.record(pair(1).ride, 0);
    fares.record(pair(2).fare, 0);
    rides.record({ rideId: 2, isStart: false }, 0);
    expect(harness.takeValues()).toEqual([]);
    rides.record(pair(2).ride, 0);
    fares.record(pair(1).fare, 0);
    expect(harness.takeValues()).toEqual([pair(2), pair(1)]);
    expect(harness.state()).toEqual(NO_STATE);
  });
});

describe('hourly-tips', () => {
  const sixHours$ = timed(labs.generateFares({ count: 1079 }), labs.hourlyTipsTime);
  const COURSE_ROWS = [
    [1577883600000, 2013000089, 76],
    [1577887200000, 2013000197, 71],
    [1577890800000, 2013000118, 83],
    [1577894400000, 2013000119, 81],
    [1577898000000, 2013000195, 73],
    [1577901600000, 2013000072, 123],
  ];

  describe.each(['aggregate', 'reduce', 'process'])('as %s', (variant) => {
    const pipeline = labs.hourlyTipsVariants[variant];

    it("gives the course's rows", () => {
      expect(valuesOf(pipeline(sixHours$)).map(Object.values)).toEqual(COURSE_ROWS);
    });

    it('gives a tie to the lowest id, whatever the order and the rounding of the sums', () => {
      const fares = [
        [10, 0.1],
        [10, 0.2],
        [9, 0.3],
      ].map(([driverId, tip]) => ({ startTime: 0, driverId, tip }));
      for (const order of [fares, fares.toReversed()]) {
        expect(valuesOf(pipeline(timed(order, labs.hourlyTipsTime)))).toEqual([
          { windowEnd: HOUR, driverId: 9, tips: 0.3 },
        ]);
      }
    });
  });

  it('as rolling, reports the best so far after every sum, and ends each hour on the same driver', () => {
    const rows = valuesOf(labs.hourlyTipsVariants.rolling(sixHours$));
    expect(rows.length).toBeGreaterThan(600);
    expect([...new Map(rows.map((row) => [row.windowEnd, Object.values(row)])).values()]).toEqual(COURSE_ROWS);
  });

  it.each([
    [undefined, 1],
    ['1h', 0],
  ])('as rolling with a ttl of %s, keeps %d entries of an old hour', (ttl, entries) => {
    const harness = createHarness((fares$) => labs.hourlyTipsVariants.rolling(fares$, { ttl }));
    harness.record({ driverId: 1, tip: 1 }, 0);
    harness.watermark(HOUR);
    harness.watermark(100 * HOUR);
    expect(harness.state().entries).toBe(entries);
  });
});

describe('long-ride-alerts', () => {
  function start() {
    const harness = createHarness(labs.longRideAlerts);
    const send = (isStart, eventTime) => harness.record({ rideId: 1, isStart, eventTime }, eventTime);
    return { harness, send };
  }

  it('finds the 40 long rides among the first 10,000', () => {
    const alerts = valuesOf(labs.longRideAlerts(timed(labs.generateRides({ count: 10_000 }), labs.longRideAlertsTime)));
    expect(alerts).toHaveLength(40);
    expect(alerts.slice(0, 7).map(({ rideId }) => rideId)).toEqual([1539, 1541, 1600, 1620, 1630, 1732, 1742]);
  });

  it.each([
    [2 * HOUR, 0],
    [2 * HOUR + 1, 1],
  ])('gives a ride of %d ms %d alerts, in either order of its events, and keeps nothing', (length, alerts) => {
    for (const startFirst of [true, false]) {
      const { harness, send } = start();
      for (const isStart of [startFirst, !startFirst]) send(isStart, isStart ? 0 : length);
      expect(harness.takeValues()).toHaveLength(alerts);
      expect(harness.state()).toEqual(NO_STATE);
    }
  });

  it('alerts from a timer while the END is missing, and not again when it comes', () => {
    const { harness, send } = start();
    send(true, 0);
    harness.watermark(2 * HOUR - 1);
    expect(harness.takeValues()).toEqual([]);
    harness.watermark(2 * HOUR);
    expect(harness.takeValues()).toEqual([{ rideId: 1 }]);
    send(false, 3 * HOUR);
    expect(harness.takeValues()).toEqual([]);
    expect(harness.state()).toEqual(NO_STATE);
  });

  it.each([true, false])('frees a ride of which only one event came (START: %s)', (isStart) => {
    const { harness, send } = start();
    send(isStart, 0);
    harness.watermark(3 * HOUR);
    harness.watermark(30 * HOUR);
    expect(harness.takeValues()).toHaveLength(isStart ? 1 : 0);
    expect(harness.state()).toEqual(NO_STATE);
  });
});

describe('county-delays', () => {
  it('ranks as a plain group-by does', () => {
    const delays = [...labs.generateDelays({ count: 6000 })];
    const hourOf = ({ eventTime }) => Math.floor(eventTime / HOUR);
    const expected = [];
    for (let end = hourOf(delays[0]) + 1; end <= hourOf(delays.at(-1)) + 24; end++) {
      const day = delays.filter((delay) => hourOf(delay) < end && hourOf(delay) >= end - 24);
      const ranking = [...new Set(day.map(({ county }) => county))].sort().map((county) => {
        const own = day.filter((delay) => delay.county === county);
        return { county, averageDelay: own.reduce((sum, { delay }) => sum + delay, 0) / own.length };
      });
      expected.push({
        windowEnd: end * HOUR,
        ranking: ranking.sort((a, b) => b.averageDelay - a.averageDelay).slice(0, 3),
      });
    }
    expect(valuesOf(labs.countyDelays(timed(delays, labs.countyDelaysTime)))).toEqual(expected);
    expect(new Set(expected.map(({ ranking }) => ranking[0].county)).size).toBeGreaterThan(2);
  });
});
