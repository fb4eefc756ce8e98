import { checkOptions } from '../../lib/errors/settings.js';
import type { LateOption } from '../../lib/ordering/holding-stage.js';
import { SortStage } from '../../lib/ordering/sort-stage.js';
import { fromStage } from '../adapter/from-stage.js';
import type { IdOption, StreamOperator } from '../adapter/step.js';

/** The options of {@link sortByTime}. */
export interface SortByTimeOptions<T, K> extends LateOption<T, K>, IdOption {}

/**
 * Puts records in order of their timestamps, across all keys. Equal timestamps keep their order of arrival.
 *
 * ```text
 * source   --a@10--b@7--W7-----c@9--W10--------|
 * sortByTime()
 * output   -------------b@7-W7------c@9-a@10-W10|
 * ```
 *
 * A record goes out when the watermark reaches it. One that arrives at or behind the watermark is late.
 *
 * Flink: `ORDER BY` on the time attribute, in Flink SQL.
 *
 * @example
 * of(3000, 1000, 2000)
 *   .pipe(withEventTime((time) => time, { watermarks: boundedOutOfOrderness('5s') }), sortByTime(), toValues())
 *   .subscribe(console.log);
 * // Output:
 * // 1000
 * // 2000
 * // 3000
 *
 * @see {@link boundedOutOfOrderness}
 */
export function sortByTime<T, K>(options: SortByTimeOptions<T, K> = {}): StreamOperator<T, K> {
  const name = 'sortByTime';
  checkOptions(name, options, ['onLate', 'id']);
  const { onLate, id } = options;
  return fromStage({ name, id, create: (next, host) => new SortStage(onLate, next, host) });
}
