import { from, type Observable } from 'rxjs';
import { ascending, keyBy, maxBy, sumOf, toValues, tumbling, unkey } from 'rxjs-event-time';
import { windowAggregate, withEventTime } from 'rxjs-event-time';
import { generateFares } from 'rxjs-event-time/labs';

export * as testing from 'rxjs-event-time/testing';

const best$ = from(generateFares()).pipe(
  withEventTime((fare) => fare.startTime, { watermarks: ascending() }),
  keyBy((fare) => fare.driverId),
  windowAggregate(
    tumbling('1h'),
    sumOf((fare) => fare.tip),
    {
      process: (tips, { key, window }) => [{ windowEnd: window.end, driverId: key, tips }],
    },
  ),
  unkey(),
  windowAggregate(
    tumbling('1h'),
    maxBy((row) => row.tips),
  ),
  toValues(),
);

export const inferred$: Observable<{ value: { tips: number } }> = best$;
// @ts-expect-error The types are inferred, not `any`.
export const mistaken$: Observable<{ value: { tips: string } }> = best$;
// @ts-expect-error There is no such unit.
tumbling('1hr');
