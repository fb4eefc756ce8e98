import { invalid } from '../errors/settings.js';

/**
 * Folds values of type `T` into an accumulator `A` as they arrive, and reads a result `R` from it. Checkpoints save the
 * accumulator, so keep it plain data.
 *
 * @example
 * const distinct: Aggregator<string, Set<string>, number> = {
 *   create: () => new Set(),
 *   add: (seen, name) => seen.add(name),
 *   merge: (seen, other) => [...other].reduce((all, name) => all.add(name), seen),
 *   result: (seen) => seen.size,
 *   commutative: true,
 * };
 */
export interface Aggregator<T, A, R> {
  /** A new accumulator, with nothing in it. */
  create(): A;
  /** Returns the accumulator with the value in it. It may mutate `accumulator`. */
  add(accumulator: A, value: T): A;
  /** The result so far. It must share nothing with the accumulator that is later mutated. */
  result(accumulator: A): R;
  /**
   * Returns both accumulators as one; sessions need it. It may mutate `a`, but must neither change `b` nor return a part
   * of it that is later mutated.
   */
  merge?(a: A, b: A): A;
  /** Says that the order of the values makes no difference. With `merge`, sliding windows then share their work. */
  readonly commutative?: boolean;
  /** What the aggregator computes, in words. A checkpoint that was taken under another description is refused. */
  readonly description?: string;
  /** @internal There is no result of no values. */
  readonly needsValue?: boolean;
}

export function checkAggregator(owner: string, aggregator: Aggregator<never, unknown, unknown>): void {
  if ([aggregator?.create, aggregator?.add, aggregator?.result].every((method) => typeof method === 'function')) return;
  throw invalid(owner, 'the aggregator', aggregator, 'Pass one such as countOf(), or { create, add, result }.');
}
