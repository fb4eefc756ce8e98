import { checkOptions } from '../errors/settings.js';
import { positiveMillis, type Duration } from '../time/duration.js';
import type { WindowAssigner } from './assigner.js';
import { generalStage } from './general-stage.js';
import { offsetMillis, type OffsetOption } from './grid.js';
import { SlicedStage } from './sliced-stage.js';
import { SlidingGrid } from './sliding-grid.js';
import { asPart, type WindowSettings, type WindowStageClass } from './window-settings.js';

/**
 * Windows of one size that start every `slide`. They overlap when the slide is shorter than the size; when it is longer,
 * a record between two windows is in none.
 *
 * ```text
 * time     0    5    10   15   20
 *          [---------)
 *               [---------)
 *                    [---------)     sliding(10, 5)
 * ```
 *
 * With a `commutative` aggregator that has `merge`, a record costs the same however many windows it is in, unless there
 * is a trigger, an evictor, {@link includingEmpty}, a {@link stateful} function, or `allowedLateness` without `finalOnly`.
 *
 * Flink: `SlidingEventTimeWindows`.
 *
 * @example
 * of(record('a', 7))
 *   .pipe(windowAggregate(sliding(10, 5), countOf()), toValues())
 *   .subscribe(({ window }) => console.log(window));
 * // Output:
 * // { start: 0, end: 10 }
 * // { start: 5, end: 15 }
 */
export function sliding(size: Duration, slide: Duration, options: OffsetOption = {}): WindowAssigner<unknown> {
  checkOptions('sliding', options, ['offset']);
  const length = positiveMillis('sliding', 'size', size);
  const step = positiveMillis('sliding', 'slide', slide);
  const offset = offsetMillis('sliding', options.offset, step);
  const grid = new SlidingGrid(length, step, offset);
  return asPart('assigner', {
    description: `sliding(${length}ms, ${step}ms, offset ${offset}ms)`,
    assign: (_value, timestamp) => grid.windowsAt(timestamp),
    next: ({ start, end }) => ({ start: start + step, end: end + step }),
    grid,
    stage: slidingStage,
  });
}

function slidingStage<T, K>(owner: string, settings: WindowSettings<T, K>): WindowStageClass {
  const { assigner, aggregator, lateness, trigger, evictor, process } = settings;
  const { size, slide } = assigner.grid!;
  const plain = !(lateness || trigger || evictor) && typeof process !== 'object';
  if (slide <= size && aggregator.commutative && aggregator.merge && plain) return SlicedStage;
  return generalStage(owner, settings);
}
