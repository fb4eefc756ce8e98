import type { Observable } from 'rxjs';
import { boundedOutOfOrderness, filterValues, type StreamElement } from 'rxjs-event-time';
import type { TaxiRide } from '../data/taxi.js';
import type { TimeSettings } from '../data/time-settings.js';

type Route = Pick<TaxiRide, 'startLon' | 'startLat' | 'endLon' | 'endLat'>;

/** The time settings of {@link rideCleansing}. A filter waits for nothing, so they matter only to what follows it. */
export const rideCleansingTime: TimeSettings<Pick<TaxiRide, 'eventTime'>> = {
  timestampOf: (ride) => ride.eventTime,
  watermarks: boundedOutOfOrderness('80s'),
};

/** Keeps the events of the rides that both start and end in New York City. */
export function rideCleansing<Ride extends Route>(
  rides$: Observable<StreamElement<Ride>>,
): Observable<StreamElement<Ride>> {
  return rides$.pipe(
    filterValues((ride) => isInNyc(ride.startLon, ride.startLat) && isInNyc(ride.endLon, ride.endLat)),
  );
}

function isInNyc(longitude: number, latitude: number): boolean {
  return longitude >= -74.05 && longitude <= -73.7 && latitude >= 40.5 && latitude <= 41;
}
