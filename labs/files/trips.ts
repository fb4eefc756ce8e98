import * as t from 'io-ts';
import { rowNumberColumn, timeColumn } from 'rxjs-event-time/node';
import type { TaxiFare, TaxiId, TaxiRide } from '../data/taxi.js';
import type { FileFormat } from './file-format.js';

/** Digits that a number would print the same way are a number, so that 9 is lower than 10; 007 stays text. */
const taxiId = new t.Type<TaxiId>(
  'a number or text',
  (id): id is TaxiId => typeof id === 'string' || typeof id === 'number',
  (id, context) => {
    if (typeof id === 'string') return t.success(/^(0|[1-9]\d{0,14})$/.test(id) ? Number(id) : id);
    return typeof id === 'number' ? t.success(id) : t.failure(id, context);
  },
  t.identity,
);

const TIMES = { startTime: timeColumn, endTime: timeColumn };
const PLACES = { startLon: t.number, startLat: t.number, endLon: t.number, endLat: t.number };
const AMOUNTS = { passengerCnt: t.number, tip: t.number, tolls: t.number, totalFare: t.number };
const FIELDS = { ...TIMES, ...PLACES, ...AMOUNTS, taxiId, driverId: taxiId, paymentType: t.string };

/** No lab reads these, but nonsense in one shows that the row is damaged. */
const OTHER_NUMBERS = ['fare_amount', 'surcharge', 'extra', 'mta_tax', 'trip_time_in_secs', 'trip_distance'];

/** The names that the NYC Taxi and Limousine Commission has used over the years. */
const COLUMNS = {
  startTime: ['pickup_datetime', 'tpep_pickup_datetime', 'lpep_pickup_datetime', 'trip_pickup_datetime'],
  endTime: ['dropoff_datetime', 'tpep_dropoff_datetime', 'lpep_dropoff_datetime', 'trip_dropoff_datetime'],
  startLon: 'pickup_longitude',
  startLat: 'pickup_latitude',
  endLon: 'dropoff_longitude',
  endLat: 'dropoff_latitude',
  passengerCnt: 'passenger_count',
  tip: ['tip_amount', 'tip_amt'],
  tolls: ['tolls_amount', 'tolls_amt'],
  totalFare: ['total_amount', 'total_amt'],
  taxiId: 'medallion',
  driverId: 'hack_license',
};

type Field = keyof typeof FIELDS;
type AllFields = t.TypeOf<t.TypeC<typeof FIELDS>>;

/** A row of a taxi file, which is sure to have the fields `Needed`. */
export type Trip<Needed extends Field = never> = { readonly rideId: number } & Pick<AllFields, Needed | 'startTime'> &
  Partial<AllFields>;

/** A taxi file. Only the `needed` columns must be there, but every time and number is checked whichever lab runs. */
export function tripsWith<Needed extends Field = never>(...needed: Needed[]): FileFormat<Trip<Needed>> {
  const required = ['startTime' as const, ...needed];
  const others = Object.entries(FIELDS).filter(([name]) => !required.includes(name as Needed));
  const codec = t.intersection([
    t.type({ rideId: rowNumberColumn, ...Object.fromEntries(required.map((name) => [name, FIELDS[name]])) }),
    t.partial(Object.fromEntries([...others, ...OTHER_NUMBERS.map((name) => [name, t.number] as const)])),
  ]);
  const rejectBlanks = [...Object.keys({ ...TIMES, ...PLACES, ...AMOUNTS }), ...needed];
  const format = { codec, columns: COLUMNS, rejectBlanks, timestampOf: (trip: Trip) => trip.startTime };
  // The codec was put together from names, so the compiler cannot see its type.
  return format as unknown as FileFormat<Trip<Needed>>;
}

type RideOf<T> = Pick<TaxiRide, 'rideId' | 'isStart' | 'eventTime'> & Pick<T, keyof T & keyof TaxiRide>;

/** A trip's START, and its END if the file says when that was. */
export function ridesOf<T extends Trip>(trip: T): RideOf<T>[] {
  const { rideId, startTime, endTime } = trip;
  const rest = pick(trip, ['startLon', 'startLat', 'endLon', 'endLat', 'passengerCnt', 'taxiId', 'driverId']);
  const rides = [{ rideId, isStart: true, eventTime: startTime, ...rest }];
  if (endTime !== undefined) rides.push({ rideId, isStart: false, eventTime: endTime, ...rest });
  return rides as RideOf<T>[];
}

export function fareOf(trip: Trip): Partial<TaxiFare> & Pick<TaxiFare, 'rideId'> {
  return pick(trip, ['rideId', 'taxiId', 'driverId', 'startTime', 'paymentType', 'tip', 'tolls', 'totalFare']);
}

/** Leaves out the fields that have no column. */
function pick<T extends object, Name extends keyof T>(from: T, names: readonly Name[]): Pick<T, Name> {
  const picked = {} as Pick<T, Name>;
  for (const name of names) if (name in from) picked[name] = from[name];
  return picked;
}
