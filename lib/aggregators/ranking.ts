import type { Ord } from 'fp-ts/lib/Ord.js';
import { checkCount, invalid } from '../errors/settings.js';
import { isDate } from '../errors/show.js';
import type { Aggregator } from './aggregator.js';

/** What values are ranked by: a function that gives each its score, or an fp-ts `Ord`. */
export type Ranking<T> = ((value: T) => number | bigint | string | Date) | Ord<T>;

/** The value that ranks lowest. Of equals, the first wins. */
export function minBy<T>(ranking: Ranking<T>): Aggregator<T, unknown, T> {
  const outranks = comparing('minBy', ranking);
  return best('minBy', (a: T, b: T) => outranks(b, a));
}

/**
 * The value that ranks highest. Of equals, the first wins.
 *
 * @example
 * of(record('fig', 1), record('plum', 2), record('pear', 3))
 *   .pipe(windowAggregate(tumbling(10), maxBy((word) => word.length)), toValues())
 *   .subscribe(({ value }) => console.log(value));
 * // Output:
 * // plum
 */
export function maxBy<T>(ranking: Ranking<T>): Aggregator<T, unknown, T> {
  return best('maxBy', comparing('maxBy', ranking));
}

/**
 * The `k` values that rank highest, the highest first. Of equals, the first wins.
 *
 * @example
 * of(record(3, 1), record(9, 2), record(5, 3))
 *   .pipe(windowAggregate(tumbling(10), topK(2, (n) => n)), toValues())
 *   .subscribe(({ value }) => console.log(value));
 * // Output:
 * // [ 9, 5 ]
 */
export function topK<T>(k: number, ranking: Ranking<T>): Aggregator<T, unknown, T[]> {
  return leaders(`topK(${k})`, checkCount('topK', 'k', k), comparing('topK', ranking));
}

type Outranks<T> = (a: T, b: T) => boolean;

function best<T>(description: string, outranks: Outranks<T>): Aggregator<T, T[], T> {
  const { create, add, merge } = leaders(description, 1, outranks);
  return { description, create, add, merge, result: (top) => top[0]!, needsValue: true };
}

function leaders<T>(description: string, k: number, outranks: Outranks<T>): Aggregator<T, T[], T[]> {
  const add = (top: T[], value: T): T[] => {
    // Most values do not beat the last place, so the search starts there.
    let place = top.length;
    for (let low = 0, middle = place - 1; low < place; middle = (low + place) >> 1) {
      if (outranks(value, top[middle]!)) place = middle;
      else low = middle + 1;
    }
    if (place < k) top.splice(place, 0, value);
    if (top.length > k) top.pop();
    return top;
  };
  return { description, create: () => [], add, merge: (a, b) => b.reduce(add, a), result: (top) => top.slice() };
}

function comparing<T>(owner: string, ranking: Ranking<T>): Outranks<T> {
  if (typeof ranking === 'function') return (a, b) => checkScore(owner, ranking(a)) > checkScore(owner, ranking(b));
  if (typeof ranking?.compare === 'function') return (a, b) => ranking.compare(a, b) > 0;
  throw invalid(owner, 'the ranking', ranking, 'Pass a function that gives a score, or an Ord.');
}

/** `NaN` and `undefined` are neither above nor below anything, so one of them would hold its place for good. */
function checkScore<S>(owner: string, score: S): S {
  const number = typeof score === 'number' || isDate(score) ? +score : NaN;
  if (!Number.isNaN(number) || typeof score === 'string' || typeof score === 'bigint') return score;
  throw invalid(owner, 'the score', score, 'Return a number, a bigint, a string or a Date.');
}
