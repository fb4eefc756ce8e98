import { Readable } from 'node:stream';
import { lastValueFrom, toArray } from 'rxjs';
import { atEndOfInput, toValues } from 'rxjs-event-time';
import { fromFile } from 'rxjs-event-time/node';
import { LABS } from '../../../labs/cli/labs.js';
import { itWithSharedData, sharedLines } from '../shared-data.js';

const NOON = Date.UTC(2013, 0, 1, 12);

async function run(lab, ...lines) {
  const rejected = [];
  const onInvalid = (_, reason) => rejected.push(reason);
  const read = ({ codec, timestampOf, ...format }) =>
    fromFile(Readable.from([lines.join('\n')]), codec, timestampOf, {
      ...format,
      onInvalid,
      watermarks: atEndOfInput(),
    });
  return { results: await lastValueFrom(LABS[lab].onFile(read, 'aggregate').pipe(toValues(), toArray())), rejected };
}

describe('a lab on a file', () => {
  it('numbers rides by data row, and leaves out the fields that have no column', async () => {
    const { results } = await run(
      'rides-and-fares',
      'rideId,startTime,driverId,tip',
      '9,x,1,1',
      '',
      '9,2013-01-01 12:00,007,2',
    );
    expect(results).toStrictEqual([
      {
        ride: { rideId: 2, isStart: true, eventTime: NOON, driverId: '007' },
        fare: { rideId: 2, driverId: '007', startTime: NOON, tip: 2 },
      },
    ]);
  });

  it.each(['ride-cleansing', 'rides-and-fares', 'hourly-tips', 'long-ride-alerts'])(
    'rejects the same damaged rows, and no odd one, in %s',
    async (lab) => {
      const { rejected } = await run(
        lab,
        'hack_license,pickup_datetime,dropoff_datetime,tip_amount,fare_amount,startLon,startLat,endLon,endLat',
        'A,2013-01-01 12:00,2013-01-01 12:00,-1,,0,0,999,999',
        'A,2013-01-01 12:00,2013-02-31 12:00,1,1,0,0,0,0',
        'A,2013-01-01 12:00,2013-01-01 12:00,,1,0,0,0,0',
        'A,2013-01-01 12:00,2013-01-01 12:00,1,x,0,0,0,0',
        'A,2013-01-01 12:00,2013-01-01 12:00,1,1,0,0,0,x',
      );
      expect(rejected.map((reason) => reason.split(' ')[0])).toEqual([
        'dropoff_datetime',
        'tip_amount',
        'fare_amount',
        'endLat',
      ]);
    },
  );

  it('alerts on a long trip wherever it is in the file', async () => {
    const trips = ['2013-01-09 12:00,2013-01-09 14:00', '2013-01-01 12:00,2013-01-01 14:01'];
    expect((await run('long-ride-alerts', 'startTime,endTime', ...trips)).results).toEqual([{ rideId: 2 }]);
  });

  it('reads typed delays, and reports those that it cannot', async () => {
    const rows = ['Bronx,20-30 MIN', 'Bronx,1 hr', 'Queens,5', ',5', 'Queens,', 'Queens,TBD'];
    const lines = rows.map((row) => `2013-01-01 11:30,${row}`);
    const { results, rejected } = await run('county-delays', 'Occurred_On,Boro,How_Long_Delayed', ...lines);
    const ranking = [
      { county: 'Bronx', averageDelay: 42.5 },
      { county: 'Queens', averageDelay: 5 },
    ];
    expect(results).toEqual(Array.from({ length: 24 }, (_, hour) => ({ windowEnd: NOON + hour * 3_600_000, ranking })));
    expect(rejected).toEqual(['Boro is blank', 'How_Long_Delayed is blank', expect.stringContaining("'TBD'")]);
  });
});

describe('a lab on a real file', () => {
  itWithSharedData.each([
    ['ride-cleansing', 'taxi-trips-2013.csv', 2 * 5097, 152],
    ['rides-and-fares', 'taxi-trips-2013.csv', 5231, 152],
    ['long-ride-alerts', 'taxi-trips-2013.csv', 0, 152],
    ['county-delays', 'bus-delays-2016.csv', 2390, 783],
  ])('%s on %s gives %d results and rejects %d rows', async (lab, name, ...counts) => {
    const { results, rejected } = await run(lab, ...sharedLines(name));
    expect([results.length, rejected.length]).toEqual(counts);
  });
});
