import { pipe } from 'rxjs';
import { keyBy, mapValues, sumOf, windowAggregate, withEventTime } from 'rxjs-event-time';

export const reading = (key, value, timestamp, partition = undefined) => ({ key, value, timestamp, partition });

/** Turns readings into keyed records of their values. */
export const timed = (options = {}) =>
  pipe(
    withEventTime(({ timestamp }) => timestamp, options),
    keyBy(({ key }) => key),
    mapValues(({ value }) => value),
  );

export const sums = (assigner, options = {}) =>
  windowAggregate(
    assigner,
    sumOf((value) => value),
    options,
  );

/** Pushes each reading and then completes, and gives the records that each of those steps let out. */
export function play(harness, ...readings) {
  const steps = [...readings.map((each) => () => harness.next(each)), harness.complete];
  return steps.map((step) => {
    step();
    return harness.takeRecordsText();
  });
}
