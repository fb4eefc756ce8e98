import { sumOf, tumbling, windowAggregate } from 'rxjs-event-time';

/** Sums numbers, by default in windows of 10 ms. */
export const sums = (options, assigner = tumbling(10)) =>
  windowAggregate(
    assigner,
    sumOf((n: number) => n),
    options,
  );
