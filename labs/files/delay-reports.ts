import * as t from 'io-ts';
import { timeColumn } from 'rxjs-event-time/node';
import type { BusDelay } from '../data/delays.js';
import type { FileFormat } from './file-format.js';
import { minutesIn } from './typed-delay.js';

const delay = new t.Type<number>(
  'delay',
  t.number.is,
  (typed, context) => {
    const minutes = typeof typed === 'string' || typeof typed === 'number' ? minutesIn(String(typed)) : undefined;
    return minutes === undefined
      ? t.failure(typed, context, 'which is not plainly a length of time')
      : t.success(minutes);
  },
  t.identity,
);

/** A file of bus delays, with our field names or those of NYC Open Data. */
export const delayReports: FileFormat<BusDelay> = {
  codec: t.type({ eventTime: timeColumn, county: t.string, delay }),
  columns: { eventTime: 'Occurred_On', county: 'Boro', delay: 'How_Long_Delayed' },
  rejectBlanks: ['county'],
  timestampOf: (report) => report.eventTime,
};
