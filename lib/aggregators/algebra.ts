import type { Monoid } from 'fp-ts/lib/Monoid.js';
import type { Semigroup } from 'fp-ts/lib/Semigroup.js';
import { checkFunction } from '../errors/settings.js';
import type { Aggregator } from './aggregator.js';

/**
 * Combines the values, or something from each, with an fp-ts `Monoid`. If the order makes no difference, say so with
 * `{ ...fromMonoid(monoid), commutative: true }`, and sliding windows will share their work.
 *
 * @example
 * import { Monoid } from 'fp-ts/lib/string.js';
 *
 * of(record('a', 1), record('b', 2))
 *   .pipe(windowAggregate(tumbling(10), fromMonoid(Monoid)), toValues())
 *   .subscribe(({ value }) => console.log(value));
 * // Output:
 * // ab
 */
export function fromMonoid<M>(monoid: Monoid<M>): Aggregator<M, unknown, M>;
export function fromMonoid<T, M>(monoid: Monoid<M>, project: (value: T) => M): Aggregator<T, unknown, M>;
export function fromMonoid<M>(monoid: Monoid<M>, project = (value: M) => value): Aggregator<M, M, M> {
  checkFunction('fromMonoid', "the monoid's concat", monoid?.concat);
  checkFunction('fromMonoid', 'project', project);
  return {
    description: 'fromMonoid',
    create: () => monoid.empty,
    add: (total, value) => monoid.concat(total, project(value)),
    merge: (a, b) => monoid.concat(a, b),
    result: (total) => total,
  };
}

/** Like {@link fromMonoid}, for an fp-ts `Semigroup`, which has no result for an empty window. */
export function fromSemigroup<S>(semigroup: Semigroup<S>): Aggregator<S, unknown, S>;
export function fromSemigroup<T, S>(semigroup: Semigroup<S>, project: (value: T) => S): Aggregator<T, unknown, S>;
export function fromSemigroup<S>(semigroup: Semigroup<S>, project = (value: S) => value): Aggregator<S, S[], S> {
  checkFunction('fromSemigroup', "the semigroup's concat", semigroup?.concat);
  checkFunction('fromSemigroup', 'project', project);
  // The accumulator holds the total, or nothing yet: any stand-in for "nothing" could also be a value.
  const include = (held: S[], value: S): S[] => {
    if (held.length === 0) return [value];
    held[0] = semigroup.concat(held[0]!, value);
    return held;
  };
  return {
    description: 'fromSemigroup',
    needsValue: true,
    create: () => [],
    add: (held, value) => include(held, project(value)),
    merge: (a, b) => b.reduce(include, a),
    result: (held) => held[0]!,
  };
}
