import { generateDelays, generateFares, generateRides } from 'rxjs-event-time/labs';
import { itWithSharedData, sharedLines } from './shared-data.js';

describe('the generators', () => {
  it('shuffle the STARTs in batches of five', () => {
    const starts = [...generateRides({ count: 15 })].filter((ride) => ride.isStart);
    expect(starts.map((ride) => ride.rideId).join(' ')).toBe('5 3 2 4 1 9 7 10 6 8 15 13 11 12 14');
  });

  it('give one START and one END for each id of a bounded run, some ENDs first', () => {
    const rides = [...generateRides({ count: 1003 })];
    const places = new Map(rides.map((ride, place) => [`${ride.rideId} ${ride.isStart}`, place]));
    expect([rides.length, places.size, Math.max(...rides.map((ride) => ride.rideId))]).toEqual([2006, 2006, 1003]);
    expect(rides.some(({ rideId }) => places.get(`${rideId} false`) < places.get(`${rideId} true`))).toBe(true);
  });

  it('start again each time that they are read', () => {
    for (const values of [generateRides, generateFares, generateDelays].map((generate) => generate({ count: 7 }))) {
      const first = [...values];
      expect(first.length).toBeGreaterThanOrEqual(7);
      expect([...values]).toEqual(first);
    }
  });

  it('refuse a wrong count', () => {
    expect(() => generateFares({ count: -1 })).toThrow('generateFares: count is -1');
    expect(() => generateRides(10)).toThrow('Pass { count }');
  });

  itWithSharedData("agree with every field of Flink's first 2,000 rides", () => {
    const [header, ...rows] = sharedLines('generated-rides.csv').map((line) => line.split(','));
    const rides = new Map([...generateRides({ count: 2000 })].map((ride) => [`${ride.rideId} ${ride.isStart}`, ride]));
    const fares = [...generateFares({ count: 2000 })];
    expect(rows).toHaveLength(2000);
    for (const [index, cells] of rows.entries()) {
      const row = Object.fromEntries(header.map((name, place) => [name, cells[place]]));
      const ids = { rideId: +row.rideId, taxiId: +row.driverId, driverId: +row.driverId };
      const route = ['startLon', 'startLat', 'endLon', 'endLat'].map((name) => [name, Math.fround(row[name])]);
      const ride = { ...ids, ...Object.fromEntries(route), passengerCnt: +row.passengerCnt };
      const { startTime, endTime, paymentType, tip, tolls, totalFare } = row;
      expect([rides.get(`${row.rideId} true`), rides.get(`${row.rideId} false`), fares[index]]).toEqual([
        { ...ride, isStart: true, eventTime: +startTime },
        { ...ride, isStart: false, eventTime: +endTime },
        { ...ids, startTime: +startTime, paymentType, tip: +tip, tolls: +tolls, totalFare: +totalFare },
      ]);
    }
  });
});
