import { checkFunction, checkOptions } from '../errors/settings.js';
import { positiveMillis, type Duration } from '../time/duration.js';
import type { MergingAssigner } from './assigner.js';
import { checkConflicts } from './conflicts.js';
import { MergingStage } from './merging-stage.js';
import type { TimeWindow } from './time-window.js';
import { asPart, type WindowSettings, type WindowStageClass } from './window-settings.js';

/**
 * Windows that last until a key has been quiet for more than `gap`, which can depend on the value. Each record opens
 * `[timestamp, timestamp + gap)`, and windows that overlap or touch become one.
 *
 * ```text
 * time     0    5    10   15   20
 * records  a  b           c
 *          [-------)      [----)     session(5)
 * ```
 *
 * Flink: `EventTimeSessionWindows` and `DynamicEventTimeSessionWindows`.
 *
 * @example
 * of(record('a', 0), record('b', 3), record('c', 15))
 *   .pipe(windowAggregate(session(5), countOf()), toValues())
 *   .subscribe(({ window, value }) => console.log(window, value));
 * // Output:
 * // { start: 0, end: 8 } 2
 * // { start: 15, end: 20 } 1
 */
export function session<T = unknown>(gap: Duration | ((value: T) => Duration)): MergingAssigner<T> {
  if (typeof gap === 'function') {
    return mergingWindows((value, start) => ({ start, end: start + positiveMillis('session', 'gap', gap(value)) }), {
      description: 'session(a gap for each value)',
    });
  }
  const millis = positiveMillis('session', 'gap', gap);
  return mergingWindows((_value, start) => ({ start, end: start + millis }), { description: `session(${millis}ms)` });
}

/**
 * Makes an assigner of your own whose windows merge: each record opens the window that `windowOf` gives, and those of a
 * key that overlap or touch become one.
 *
 * Flink: a `MergingWindowAssigner` that calls `TimeWindow.mergeWindows`.
 *
 * @param options The `description` is the assigner's settings in words. A checkpoint taken under another is refused.
 *
 * @example
 * // The spans in which at least one call was in progress.
 * const busy = mergingWindows((call: { millis: number }, start) => ({ start, end: start + call.millis }));
 */
export function mergingWindows<T>(
  windowOf: (value: T, timestamp: number) => TimeWindow,
  options: { readonly description?: string } = {},
): MergingAssigner<T> {
  checkFunction('mergingWindows', 'windowOf', windowOf);
  checkOptions('mergingWindows', options, ['description']);
  return asPart('assigner', {
    description: options.description ?? 'mergingWindows',
    merging: true,
    assign: (value, timestamp) => [windowOf(value, timestamp)],
    stage: mergingStage,
  });
}

function mergingStage<T, K>(owner: string, settings: WindowSettings<T, K>): WindowStageClass {
  checkConflicts(owner, settings);
  return MergingStage;
}
