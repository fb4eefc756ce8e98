import { checkCount } from '../../lib/errors/settings.js';
import { positiveMillis, type Duration } from '../../lib/time/duration.js';
import { checkedDelta, checkFlags } from '../../lib/triggers/checks.js';
import { keepLast, keepNear, keepRecent } from '../../lib/triggers/evictors.js';
import { customEvictor } from '../../lib/windows/custom.js';
import type { Evictor, EvictorLogic } from '../../lib/windows/evictor.js';

/** The options of the ready-made evictors. */
export interface EvictorOptions {
  /** Evict after the result has been computed, so that only the next firing sees it. The default is false. */
  readonly after?: boolean;
}

/**
 * Keeps the last `count` records to arrive.
 *
 * Flink: `CountEvictor`.
 *
 * @example
 * windowAggregate(tumbling('1m'), averageOf((price: number) => price), { evictor: countEvictor(10) });
 */
export function countEvictor(count: number, options: EvictorOptions = {}): Evictor<unknown> {
  return configured('countEvictor', keepLast(checkCount('countEvictor', 'the count', count)), options);
}

/**
 * Keeps the records that are less than `span` behind the window's highest timestamp.
 *
 * Flink: `TimeEvictor`.
 *
 * @example
 * // With each record, the count of the five minutes up to it.
 * windowAggregate(globalWindow(), countOf(), { trigger: countTrigger(1), evictor: timeEvictor('5m') });
 */
export function timeEvictor(span: Duration, options: EvictorOptions = {}): Evictor<unknown> {
  return configured('timeEvictor', keepRecent(positiveMillis('timeEvictor', 'the span', span)), options);
}

/**
 * Keeps the records that are less than `threshold` from the last one to arrive.
 *
 * Flink: `DeltaEvictor`.
 *
 * @example
 * const lastKilometre = deltaEvictor<{ metres: number }>(1000, (car, last) => last.metres - car.metres);
 */
export function deltaEvictor<T>(
  threshold: number,
  delta: (value: T, last: T) => number,
  options: EvictorOptions = {},
): Evictor<T> {
  return configured('deltaEvictor', keepNear(threshold, checkedDelta('deltaEvictor', threshold, delta)), options);
}

function configured<T>(owner: string, evictor: EvictorLogic<T>, options: EvictorOptions): Evictor<T> {
  checkFlags(owner, options, ['after']);
  return customEvictor(
    options.after ? { ...evictor, after: true, description: `${evictor.description}, after firing` } : evictor,
  );
}
