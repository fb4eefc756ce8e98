import type { Sided } from '../plumbing/union-stage.js';
import { emitsUnmatched, unmatched, type AnyJoined, type JoinType } from './join.js';

/** Every left value of a window with every right one. */
export function cross<K, Left, Right>(
  type: JoinType,
  key: K,
  values: readonly Sided<Left, Right>[],
): (Iterable<AnyJoined<K, Left, Right>> & object) | undefined {
  let lefts = 0;
  let left: Left | undefined;
  for (const each of values) {
    if (each.side === 'right') continue;
    lefts++;
    left = each.value;
  }
  if (lefts === 0 || lefts === values.length) {
    return emitsUnmatched(type, lefts > 0 ? 'left' : 'right') ? values.map((each) => unmatched(key, each)) : undefined;
  }
  if (lefts > 1) return pairs(key, values);
  // One to many is the usual join, and an array is much quicker than a generator.
  const joined: AnyJoined<K, Left, Right>[] = [];
  for (const each of values) if (each.side === 'right') joined.push({ key, left, right: each.value });
  return joined;
}

/** One at a time: there can be far more pairs than values. */
function* pairs<K, Left, Right>(key: K, values: readonly Sided<Left, Right>[]): Generator<AnyJoined<K, Left, Right>> {
  const rights = values.filter((each) => each.side === 'right');
  for (const left of values) {
    if (left.side === 'left') for (const right of rights) yield { key, left: left.value, right: right.value };
  }
}
