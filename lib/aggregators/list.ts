import type { Aggregator } from './aggregator.js';

/** Keeps every value. Its `merge` may mutate either list, which is safe because it is never used on shared slices. */
export function listOf<T>(): Aggregator<T, T[], T[]> {
  return {
    description: 'every value',
    create: () => [],
    add(values, value) {
      values.push(value);
      return values;
    },
    // Moving the shorter list keeps a long run of merges from being quadratic.
    merge(a, b) {
      const [longer, shorter] = a.length >= b.length ? [a, b] : [b, a];
      for (const value of shorter) longer.push(value);
      return longer;
    },
    result: (values) => values.slice(),
  };
}
