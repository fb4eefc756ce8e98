import { positiveMillis, type Duration } from '../../lib/time/duration.js';
import { everyClockTime, everyEventTime } from '../../lib/triggers/continuous.js';
import { atClock, atWatermark } from '../../lib/triggers/window-end.js';
import { customTrigger } from '../../lib/windows/custom.js';
import type { Trigger } from '../../lib/windows/trigger.js';

/**
 * Fires when the watermark reaches the window's last millisecond, and then for each late record. Windows do that by
 * default, and faster, so this is for wrapping in another trigger.
 *
 * Flink: `EventTimeTrigger`.
 *
 * @example
 * // A late result holds only what is new.
 * windowAggregate(tumbling('1m'), countOf(), { allowedLateness: '1h', trigger: purgingTrigger(eventTimeTrigger()) });
 */
export function eventTimeTrigger(): Trigger<unknown> {
  return customTrigger(atWatermark());
}

/**
 * Fires when the clock reaches the window's end, or the input completes. A window that the watermark closes before
 * either gives no result. After `withProcessingTime` the default trigger already follows the clock.
 *
 * Flink: `ProcessingTimeTrigger`.
 */
export function processingTimeTrigger(): Trigger<unknown> {
  return customTrigger(atClock());
}

/**
 * Fires like the default, and also at each multiple of `interval` in event time from the window's first record on,
 * with or without new records. A watermark that jumps over several steps fires each of them.
 *
 * Flink: `ContinuousEventTimeTrigger`.
 *
 * @example
 * // The day so far, every hour.
 * windowAggregate(tumbling('1d'), countOf(), { trigger: continuousEventTimeTrigger('1h') });
 */
export function continuousEventTimeTrigger(interval: Duration): Trigger<unknown> {
  return customTrigger(everyEventTime(positiveMillis('continuousEventTimeTrigger', 'the interval', interval)));
}

/**
 * Fires at each multiple of `interval` on the clock, with or without new records, and a last time when the clock
 * reaches the window's end or the input completes. It takes the window's bounds for times on the clock.
 *
 * Flink: `ContinuousProcessingTimeTrigger`.
 *
 * @example
 * windowAggregate(globalWindow(), countOf(), { trigger: continuousProcessingTimeTrigger('10s') });
 *
 * @see {@link earlyAndLateTrigger} for early results by the clock from event-time windows
 */
export function continuousProcessingTimeTrigger(interval: Duration): Trigger<unknown> {
  return customTrigger(everyClockTime(positiveMillis('continuousProcessingTimeTrigger', 'the interval', interval)));
}
