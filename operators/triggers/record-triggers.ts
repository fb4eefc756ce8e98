import { checkCount } from '../../lib/errors/settings.js';
import { everyCount, onDelta } from '../../lib/triggers/by-records.js';
import { checkedDelta } from '../../lib/triggers/checks.js';
import { customTrigger } from '../../lib/windows/custom.js';
import type { Trigger } from '../../lib/windows/trigger.js';

/**
 * Fires after every `count` records, and at no other time: records after the last firing are in no result.
 *
 * Flink: `CountTrigger`.
 *
 * @example
 * windowAggregate(globalWindow(), countOf(), { trigger: countTrigger(100) });
 *
 * @see {@link earlyAndLateTrigger}, which also fires at the window's end
 * @see {@link counting}
 */
export function countTrigger(count: number): Trigger<unknown> {
  return customTrigger(everyCount(checkCount('countTrigger', 'the count', count)));
}

/**
 * Fires when a record is more than `threshold` from the reference, and makes it the reference. The first reference is
 * the window's first record. Sessions cannot use it.
 *
 * Flink: `DeltaTrigger`.
 *
 * @example
 * const everyKilometre = deltaTrigger<{ metres: number }>(1000, (reference, car) => car.metres - reference.metres);
 */
export function deltaTrigger<T>(threshold: number, delta: (reference: T, value: T) => number): Trigger<T> {
  return customTrigger(onDelta(threshold, checkedDelta('deltaTrigger', threshold, delta)));
}
