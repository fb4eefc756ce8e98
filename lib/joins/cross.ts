import type { Sided } from '../plumbing/union-stage.js';
import { emitsUnmatched, unmatched, type AnyJoined, type JoinType } from './join.js';

/** Every left value of a window with every right one. */
export function cross<K, Left, Right>(
  type: JoinType,
  key: K,
  values: readonly Sided<Left, Right>[],
): Iterable<AnyJoined<K, Left, Right>> & object {
  const lefts: Left[] = [];
  const rights: Right[] = [];
  for (const each of values) {
    if (each.side === 'left') lefts.push(each.value);
    else rights.push(each.value);
  }
  if (lefts.length === 0 || rights.length === 0) {
    return values.filter(({ side }) => emitsUnmatched(type, side)).map((each) => unmatched(key, each));
  }
  // One to many is the usual join, and an array is much quicker than a generator.
  if (lefts.length === 1) return rights.map((right) => ({ key, left: lefts[0]!, right }));
  return pairs(key, lefts, rights);
}

/** One at a time: there can be far more pairs than values. */
function* pairs<K, Left, Right>(key: K, lefts: Left[], rights: Right[]): Generator<AnyJoined<K, Left, Right>> {
  for (const left of lefts) for (const right of rights) yield { key, left, right };
}
