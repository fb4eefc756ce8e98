import type { Sided } from '../plumbing/union-stage.js';
import { emitsUnmatched, unmatched, type AnyJoined, type JoinType } from './join.js';

/** Every left value of a window with every right one, one pair at a time: there can be far more pairs than values. */
export function* cross<K, Left, Right>(
  type: JoinType,
  key: K,
  values: readonly Sided<Left, Right>[],
): Generator<AnyJoined<K, Left, Right>> {
  const lefts = values.filter((each) => each.side === 'left');
  const rights = values.filter((each) => each.side === 'right');
  for (const left of lefts) for (const right of rights) yield { key, left: left.value, right: right.value };
  if (lefts.length > 0 && rights.length > 0) return;
  for (const each of values) if (emitsUnmatched(type, each.side)) yield unmatched(key, each);
}
