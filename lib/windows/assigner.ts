import { invalid } from '../errors/settings.js';
import type { Evictor } from './evictor.js';
import type { TimeWindow } from './time-window.js';
import type { Trigger } from './trigger.js';
import type { WindowSettings, WindowStageClass } from './window-settings.js';

/** The most windows that one record may enter. Sliding windows that share slices have no such limit. */
export const MAX_WINDOWS_PER_RECORD = 100_000;

/**
 * Says which windows a record belongs to. For windows that merge, see `mergingWindows`.
 *
 * @example
 * // The hour so far, every quarter of an hour.
 * const cumulating: WindowAssigner<unknown> = {
 *   assign(_value, timestamp) {
 *     const start = Math.floor(timestamp / 3_600_000) * 3_600_000;
 *     return [1, 2, 3, 4].map((n) => ({ start, end: start + n * 900_000 })).filter(({ end }) => end > timestamp);
 *   },
 * };
 */
export interface WindowAssigner<T> {
  /** The windows of a record, in whole milliseconds. Each ends after the record's timestamp. */
  assign(value: T, timestamp: number): readonly TimeWindow[];
  /** The window that follows one, where there is such a thing. `emptyWindows` needs it. */
  next?(window: TimeWindow): TimeWindow;
  /** The assigner's settings, in words. A checkpoint that was taken under another description is refused. */
  readonly description?: string;
  /** Only `session` and `mergingWindows` make assigners that merge. */
  readonly merging?: false;
  /** @internal Every timestamp has exactly one window, whatever the value. */
  readonly disjoint?: boolean;
  /** @internal The trigger that is part of the assigner's meaning, as for count windows. Options cannot replace it. */
  readonly trigger?: Trigger<T>;
  /** @internal Likewise. */
  readonly evictor?: Evictor<T>;
  /**
   * @internal The special stage for these settings, if there is one; it throws if there can be none at all. The assigner
   * brings it, so that a bundle without the one has neither.
   */
  stage?(owner: string, settings: WindowSettings<T, never>): WindowStageClass | undefined;
}

/** An assigner whose windows merge where they overlap or touch. Made by `session` and `mergingWindows`. */
export interface MergingAssigner<T> extends Omit<WindowAssigner<T>, 'merging' | 'next'> {
  /** Marks the assigner as one that merges. */
  readonly merging: true;
}

export function tooLarge(owner: string, timestamp: number): Error {
  return invalid(owner, 'the timestamp', timestamp, 'That is too large to count in. Give epoch milliseconds.');
}

export function checkWindow(owner: string, window: TimeWindow, timestamp: number): void {
  const { start, end } = window ?? {};
  if (start < end && end > timestamp && Math.floor(start) === start && Math.floor(end) === end) return;
  if (!Number.isSafeInteger(timestamp)) throw tooLarge(owner, timestamp);
  const advice = `Give { start, end } in whole milliseconds, with an end after both the start and ${timestamp}.`;
  throw invalid(owner, "the assigner's window", window, advice);
}
