import type { Observable } from 'rxjs';
import { AsOfJoinStage } from '../../lib/joins/as-of-join-stage.js';
import { checkJoin, type Joined, type JoinType } from '../../lib/joins/join.js';
import type { StreamElement } from '../../lib/stream/element.js';
import { nonNegativeMillis, type Duration } from '../../lib/time/duration.js';
import type { StreamOperator } from '../adapter/step.js';
import { fromJoin, type JoinOptions } from './from-join.js';

/** The options of {@link asOfJoin}. */
export interface AsOfJoinOptions<Left, Right, K, Type extends JoinType> extends JoinOptions<Left, Right, K, Type> {
  /** How much older than the left record the right one may be, that much included. */
  readonly within: Duration;
}

/**
 * Gives each left record the latest right record of its key that is at or before it, and no older than `within`: a
 * trade and its quote. It is `withLatestFrom` by event time, so the order of arrival does not matter.
 *
 * ```text
 * left     --a@5-----------------W9-----|
 * right    ------x@1--z@7--y@4---W9-----|
 * asOfJoin(right, { within: 10 })
 * output   ----------------------a+y@5--|
 * ```
 *
 * A result goes out when the watermark of both inputs reaches its left record, and has that record's timestamp. Of
 * right records with equal timestamps, the last to arrive counts. One that no left record chose is unmatched. One
 * that arrives behind the watermark still serves the left records ahead of it, and is late only if it can serve none.
 *
 * Flink: the event-time temporal join of Flink SQL.
 *
 * @example
 * const trades$ = of(record('buy 10', 5000, 'ACME'));
 * const quotes$ = of(record(99, 1000, 'ACME'), record(103, 7000, 'ACME'), record(101, 4000, 'ACME'));
 * trades$.pipe(asOfJoin(quotes$, { within: '1m' }), toValues()).subscribe(console.log);
 * // Output:
 * // { key: 'ACME', left: 'buy 10', right: 101 }
 *
 * @see {@link intervalJoin}
 * @see {@link windowJoin}
 */
export function asOfJoin<Left, Right, K, Type extends JoinType = 'inner'>(
  right$: Observable<StreamElement<Right, K>>,
  options: AsOfJoinOptions<NoInfer<Left>, NoInfer<Right>, NoInfer<K>, Type>,
): StreamOperator<Left, K, Joined<K, Left, Right, NoInfer<Type>>> {
  const name = 'asOfJoin';
  const type = checkJoin(name, options, ['within']);
  const settings = { within: nonNegativeMillis(name, 'within', options.within), type, onLate: options.onLate };
  return fromJoin<Left, Right, K, Type>(right$, {
    name,
    id: options.id,
    settings: `${type}, within ${settings.within}ms`,
    create: (next, host) => new AsOfJoinStage(settings, next, host),
  });
}
