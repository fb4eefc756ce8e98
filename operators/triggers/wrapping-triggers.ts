import { positiveMillis, type Duration } from '../../lib/time/duration.js';
import { checkFlags } from '../../lib/triggers/checks.js';
import { withPurge, withTimeout } from '../../lib/triggers/wrappers.js';
import { customTrigger } from '../../lib/windows/custom.js';
import type { Trigger } from '../../lib/windows/trigger.js';
import { checkPart } from '../../lib/windows/window-settings.js';

/**
 * Clears the window each time that `trigger` fires, so that a result holds only the records since the one before.
 *
 * Flink: `PurgingTrigger`.
 *
 * @example
 * windowAggregate(tumbling('1h'), countOf(), { trigger: purgingTrigger(continuousEventTimeTrigger('1m')) });
 */
export function purgingTrigger<T>(trigger: Trigger<T>): Trigger<T> {
  checkPart('purgingTrigger', 'trigger', trigger, 'customTrigger');
  return customTrigger(withPurge(trigger));
}

/** The options of {@link processingTimeoutTrigger}. */
export interface ProcessingTimeoutOptions {
  /** Each record starts the wait again. The default is false. */
  readonly restartOnRecord?: boolean;
  /**
   * A timeout starts the wrapped trigger afresh. The default is true. With false, there is no further timeout until
   * that trigger fires on a record, or a record restarts the wait.
   */
  readonly resetOnTimeout?: boolean;
}

/**
 * Fires when `trigger` does, or else `timeout` on the clock after the first record since the last firing. It also
 * fires at each timer of `trigger`, and as the window closes. Sessions cannot use it.
 *
 * Flink: `ProcessingTimeoutTrigger`.
 *
 * @example
 * // Batches of up to 500 records, none of which waits more than a second.
 * windowProcess(globalWindow(), (batch) => [batch], {
 *   trigger: purgingTrigger(processingTimeoutTrigger(countTrigger(500), '1s')),
 * });
 */
export function processingTimeoutTrigger<T>(
  trigger: Trigger<T>,
  timeout: Duration,
  options: ProcessingTimeoutOptions = {},
): Trigger<T> {
  const owner = 'processingTimeoutTrigger';
  checkPart(owner, 'trigger', trigger, 'customTrigger');
  checkFlags(owner, options, ['restartOnRecord', 'resetOnTimeout']);
  const { restartOnRecord = false, resetOnTimeout = true } = options;
  const millis = positiveMillis(owner, 'the timeout', timeout);
  return customTrigger(withTimeout(trigger, { millis, restartOnRecord, resetOnTimeout }));
}
