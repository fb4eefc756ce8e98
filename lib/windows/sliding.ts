import { checkOptions, invalid } from '../errors/settings.js';
import { positiveMillis, type Duration } from '../time/duration.js';
import { MAX_WINDOWS_PER_RECORD, tooLarge, type WindowAssigner } from './assigner.js';
import { floorTo, offsetMillis, type OffsetOption } from './grid.js';
import { SlicedStage } from './sliced-stage.js';
import type { TimeWindow } from './time-window.js';
import type { WindowSettings, WindowStageClass } from './window-settings.js';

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
 * is a trigger, an evictor, `emptyWindows`, `windowState`, or `allowedLateness` without `finalOnly`.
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
  return new SlidingWindows(length, step, offsetMillis('sliding', options.offset, step));
}

export class SlidingWindows implements WindowAssigner<unknown> {
  readonly description: string;
  readonly disjoint: boolean;

  constructor(
    readonly size: number,
    readonly slide: number,
    private readonly offset: number,
  ) {
    this.description = `sliding(${size}ms, ${slide}ms${offset ? `, offset ${offset}ms` : ''})`;
    this.disjoint = size === slide;
  }

  /** The latest first, which is the order in which Flink fires them for a late record. */
  assign(_value: unknown, timestamp: number): TimeWindow[] {
    const windows = [];
    for (let end = this.lastEnd(timestamp); end > timestamp; end -= this.slide) {
      windows.push({ start: end - this.size, end });
    }
    return windows;
  }

  next({ start, end }: TimeWindow): TimeWindow {
    return { start: start + this.slide, end: end + this.slide };
  }

  stage(owner: string, settings: WindowSettings<unknown, never>): WindowStageClass | undefined {
    const { aggregator, lateness, trigger, evictor, emptyWindows, windowState } = settings;
    const plain = !(lateness || trigger || evictor || emptyWindows || windowState);
    if (this.slide < this.size && aggregator.commutative && aggregator.merge && plain) return SlicedStage;
    const overlap = Math.ceil(this.size / this.slide);
    if (overlap <= MAX_WINDOWS_PER_RECORD) return undefined;
    const advice = `The limit is ${MAX_WINDOWS_PER_RECORD}. Use a longer slide, or a commutative aggregator and no options.`;
    throw invalid(owner, 'the number of windows for each record', overlap, advice);
  }

  /** The end of the first window that ends after a time. */
  firstEnd(time: number): number {
    return floorTo(time, this.slide, this.offset + this.size) + this.slide;
  }

  /** The end of the last window that starts at or before a timestamp. */
  lastEnd(timestamp: number): number {
    const end = floorTo(timestamp, this.slide, this.offset) + this.size;
    // Past this, stepping by the slide is not exact, and might not move at all.
    if (Number.isSafeInteger(end)) return end;
    throw tooLarge('sliding', timestamp);
  }

  /** The span around a timestamp in which no window starts or ends. */
  sliceAt(timestamp: number): TimeWindow {
    const lastStart = floorTo(timestamp, this.slide, this.offset);
    const firstEnd = this.firstEnd(timestamp);
    return { start: Math.max(lastStart, firstEnd - this.slide), end: Math.min(lastStart + this.slide, firstEnd) };
  }
}
