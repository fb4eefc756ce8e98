import { checkFunction, invalid } from '../errors/settings.js';
import type { Aggregator } from './aggregator.js';

/**
 * Counts the values.
 *
 * @example
 * of(record('a', 1), record('b', 2))
 *   .pipe(windowAggregate(tumbling(10), countOf()), toValues())
 *   .subscribe(({ value }) => console.log(value));
 * // Output:
 * // 2
 */
export function countOf<T>(): Aggregator<T, unknown, number> {
  return numeric<T>(
    'countOf',
    0,
    (count) => count + 1,
    (a, b) => a + b,
  );
}

/**
 * Adds up a number from each value.
 *
 * @example
 * const tips = sumOf((fare: { tip: number }) => fare.tip);
 */
export function sumOf<T>(numberOf: (value: T) => number): Aggregator<T, unknown, number> {
  checkFunction('sumOf', 'numberOf', numberOf);
  return numeric<T>(
    'sumOf',
    0,
    (sum, value) => sum + checkNumber('sumOf', numberOf(value)),
    (a, b) => a + b,
  );
}

/** The lowest of a number from each value; of no values, `Infinity`. For the value itself, see {@link minBy}. */
export function minOf<T>(numberOf: (value: T) => number): Aggregator<T, unknown, number> {
  checkFunction('minOf', 'numberOf', numberOf);
  return numeric<T>('minOf', Infinity, (min, value) => Math.min(min, checkNumber('minOf', numberOf(value))), Math.min);
}

/** The highest of a number from each value; of no values, `-Infinity`. For the value itself, see {@link maxBy}. */
export function maxOf<T>(numberOf: (value: T) => number): Aggregator<T, unknown, number> {
  checkFunction('maxOf', 'numberOf', numberOf);
  return numeric<T>('maxOf', -Infinity, (max, value) => Math.max(max, checkNumber('maxOf', numberOf(value))), Math.max);
}

/** The mean of a number from each value; of no values, `NaN`. */
export function averageOf<T>(numberOf: (value: T) => number): Aggregator<T, unknown, number> {
  checkFunction('averageOf', 'numberOf', numberOf);
  const average: Aggregator<T, { sum: number; count: number }, number> = {
    description: 'averageOf',
    commutative: true,
    create: () => ({ sum: 0, count: 0 }),
    add(total, value) {
      total.sum += checkNumber('averageOf', numberOf(value));
      total.count++;
      return total;
    },
    merge(total, { sum, count }) {
      total.sum += sum;
      total.count += count;
      return total;
    },
    result: ({ sum, count }) => sum / count,
  };
  return average;
}

function numeric<T>(
  description: string,
  empty: number,
  add: (accumulator: number, value: T) => number,
  merge: (a: number, b: number) => number,
): Aggregator<T, number, number> {
  return { description, commutative: true, create: () => empty, add, merge, result: (accumulator) => accumulator };
}

/** JavaScript would join a string to the sum, and count `null` as 0. */
function checkNumber(owner: string, number: number): number {
  if (typeof number !== 'number') throw invalid(owner, "the callback's result", number, 'Return a number.');
  return number;
}
