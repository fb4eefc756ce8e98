import type { Observable } from 'rxjs';
import * as et from 'rxjs-event-time';

export interface Fare {
  driverId: number;
  startTime: Date;
  tip: number;
  note: string | null;
}
export declare const fares$: Observable<Fare>;
export declare const names$: Observable<et.StreamElement<string, number>>;

export const timed$ = fares$.pipe(et.withEventTime((fare) => fare.startTime));
export const keyed$ = timed$.pipe(et.keyBy((fare) => fare.driverId));
export const hours = et.tumbling('1h');
