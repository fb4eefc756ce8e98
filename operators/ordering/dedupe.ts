import { checkFunction, checkOptions } from '../../lib/errors/settings.js';
import type { Key } from '../../lib/keys/key.js';
import { DedupeStage } from '../../lib/ordering/dedupe-stage.js';
import type { LateOption } from '../../lib/ordering/holding-stage.js';
import { nonNegativeMillis, type Duration } from '../../lib/time/duration.js';
import { fromStage } from '../adapter/from-stage.js';
import type { IdOption, StreamOperator } from '../adapter/step.js';

/** The options of {@link dedupe}. */
export interface DedupeOptions<T, K> extends LateOption<T, K>, IdOption {
  /** How far a duplicate's timestamp may be from its original's, either way and that much included. */
  readonly within: Duration;
}

/**
 * Drops a record if one with the same key and id has gone out, and their timestamps are at most `within` apart. It is
 * `distinct` with a memory that the watermark clears.
 *
 * ```text
 * source   --a@0--b@1--a@8--a@11--|
 * dedupe((id) => id, { within: 10 })
 * output   --a@0--b@1-------a@11--|
 * ```
 *
 * The first to arrive goes out at once. A record at or behind the watermark that is not a known duplicate is late: its
 * original may have been forgotten.
 *
 * Flink: deduplication in Flink SQL, keeping the first row.
 *
 * @example
 * of({ id: 'a', at: 0 }, { id: 'b', at: 500 }, { id: 'a', at: 0 })
 *   .pipe(withEventTime((event) => event.at), dedupe((event) => event.id, { within: '1m' }), toValues())
 *   .subscribe(console.log);
 * // Output:
 * // { id: 'a', at: 0 }
 * // { id: 'b', at: 500 }
 *
 * @see {@link sortByTime}
 */
export function dedupe<T, K>(idOf: (value: T) => Key, options: DedupeOptions<T, K>): StreamOperator<T, K> {
  const name = 'dedupe';
  checkFunction(name, 'idOf', idOf);
  checkOptions(name, options, ['within', 'onLate', 'id']);
  const settings = { idOf, within: nonNegativeMillis(name, 'within', options.within), onLate: options.onLate };
  return fromStage({
    name,
    id: options.id,
    settings: `within ${settings.within}ms`,
    create: (next, host) => new DedupeStage(settings, next, host),
  });
}
