import { Observable, Subject, tap } from 'rxjs';
import { boundedOutOfOrderness, keyBy, mapValues, withEventTime } from 'rxjs-event-time';
import { keyOf, type Case } from './operators.js';

/** Out of order, but never by more than 5. */
export const INPUT = [1, 4, 2, 9, 12, 8, 12, 17, 15, 26, 21, 27, 40, 36, 41, 58];

/** An operator between others of ours, wherever it has elements to give or take. */
export function around({ make, takes, gives }: Case, wrap = (callback) => callback) {
  const time = withEventTime((n) => n, { watermarks: boundedOutOfOrderness(5) });
  return [
    ...(takes === 'elements' ? [time, keyBy(keyOf)] : []),
    make(wrap),
    ...(gives === 'elements' ? [mapValues((value) => value)] : []),
  ];
}

export const unfused = (operators) => operators.flatMap((operator) => [operator, tap(() => {})]);

/** Lets promises settle. */
export const settle = () => new Promise(setImmediate);

/** Subscribes, and keeps a log that ends in 'complete' or `{ error }`. */
export function watch(observable, onNext = () => {}) {
  const log = [];
  const subscription = observable.subscribe({
    next: (emission) => (log.push(emission), onNext()),
    error: (error) => log.push({ error }),
    complete: () => log.push('complete'),
  });
  return { log, subscription };
}

export async function push(source, input) {
  for (const n of input) {
    source.next(n);
    await settle();
  }
}

/** A synchronous source that goes on to 100 unless it is stopped, and has `stop` emit on the way. */
export function stoppingAfter(count) {
  const stop = new Subject();
  let sent = 0;
  const source = new Observable((subscriber) => {
    while (!subscriber.closed && sent < 100) {
      subscriber.next(++sent);
      if (sent === count) stop.next(0);
    }
  });
  return { source, stop, sent: () => sent };
}

/** The log of a run with nothing unusual about it. */
export async function play(operators, input = INPUT) {
  const source = new Subject();
  const { log } = watch(source.pipe(...operators));
  await push(source, input);
  source.complete();
  await settle();
  return log;
}
