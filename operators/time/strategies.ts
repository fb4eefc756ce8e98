import { checkFunction } from '../../lib/errors/settings.js';
import { nonNegativeMillis, positiveMillis, type Duration } from '../../lib/time/duration.js';
import { Period } from '../../lib/time/period.js';
import type { WatermarkStrategy } from '../../lib/time/strategy.js';
import { checkStrategy, laggingBy } from '../../lib/time/time-settings.js';

/**
 * For timestamps that never go down: the watermark is the highest so far, less 1.
 *
 * Flink: `WatermarkStrategy.forMonotonousTimestamps`.
 */
export function ascending(): WatermarkStrategy<unknown> {
  return laggingBy(0);
}

/**
 * For records that are at most `bound` behind the highest timestamp so far. Results wait that much longer.
 *
 * Flink: `WatermarkStrategy.forBoundedOutOfOrderness`.
 */
export function boundedOutOfOrderness(bound: Duration): WatermarkStrategy<unknown> {
  return laggingBy(nonNegativeMillis('boundedOutOfOrderness', 'the bound', bound));
}

/**
 * For streams in which some records say how far time has got. Return their watermark, and `undefined` for the others.
 *
 * Flink: a `WatermarkGenerator` that emits from `onEvent`.
 *
 * @example
 * of({ at: 1000, endOfBatch: true }).pipe(
 *   withEventTime((row) => row.at, { watermarks: punctuated((row, at) => (row.endOfBatch ? at : undefined)) }),
 * );
 */
export function punctuated<T>(watermarkOf: (value: T, timestamp: number) => number | undefined): WatermarkStrategy<T> {
  checkFunction('punctuated', 'watermarkOf', watermarkOf);
  return { description: 'punctuated', watermarkAfter: (value, timestamp) => watermarkOf(value, timestamp) };
}

/**
 * Lets the watermarks of `strategy` out once every `interval` of the clock, not after each record. What is late then
 * depends on timing, so a replay may give other results.
 *
 * Flink: `pipeline.auto-watermark-interval`.
 */
export function periodic<T>(strategy: WatermarkStrategy<T>, interval: Duration): WatermarkStrategy<T> {
  checkStrategy('periodic', strategy);
  const millis = positiveMillis('periodic', 'the interval', interval);
  return {
    description: `${strategy.description ?? 'custom watermarks'}, periodic`,
    period: (clock) => new Period(millis, clock),
    create: () => strategy.create?.(),
    watermarkAfter: (value, timestamp, state) => strategy.watermarkAfter(value, timestamp, state),
  };
}

/**
 * For finite input in any order: there are no watermarks, nothing is late, and all results come at completion.
 *
 * Flink: `WatermarkStrategy.noWatermarks`.
 */
export function atEndOfInput(): WatermarkStrategy<unknown> {
  return { description: 'at end of input', watermarkAfter: () => undefined };
}
