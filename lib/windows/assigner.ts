import { invalid } from '../errors/settings.js';
import type { EvictorLogic } from './evictor.js';
import { tooLarge } from './grid.js';
import type { SlidingGrid } from './sliding-grid.js';
import type { TimeWindow } from './time-window.js';
import type { TriggerLogic } from './trigger.js';
import type { WindowPart } from './window-settings.js';

/** The most windows that one record may enter. Sliding windows that share slices have no such limit. */
export const MAX_WINDOWS_PER_RECORD = 100_000;

/** What {@link customWindows} makes an assigner from. */
export interface AssignerLogic<T> {
  /** The windows of a record, in whole milliseconds. Each ends after the record's timestamp. */
  assign(value: T, timestamp: number): readonly TimeWindow[];
  /** The window that follows one, where there is such a thing. {@link includingEmpty} needs it. */
  next?(window: TimeWindow): TimeWindow;
  /** The assigner's settings, in words. A checkpoint that was taken under another description is refused. */
  readonly description?: string;
}

/** Says which windows a record belongs to. For one of your own, see {@link customWindows}. */
export interface WindowAssigner<T> extends AssignerLogic<T>, WindowPart<'assigner'> {
  /** Whether the windows merge. */
  readonly merging?: false;
  /** @internal The trigger that is part of the assigner's meaning, as for count windows. Options cannot replace it. */
  readonly trigger?: TriggerLogic<T>;
  /** @internal Likewise. */
  readonly evictor?: EvictorLogic<T>;
  /** @internal How long a key gets empty windows for, or `true` for the default. */
  readonly emptyFor?: number | true;
  /** @internal Set by `sliding`. */
  readonly grid?: SlidingGrid;
}

/** An assigner whose windows merge where they overlap or touch. Made by {@link session} and {@link mergingWindows}. */
export interface MergingAssigner<T> extends Omit<WindowAssigner<T>, 'merging' | 'next'> {
  /** Whether the windows merge. */
  readonly merging: true;
}

export function checkWindow(owner: string, window: TimeWindow, timestamp: number): void {
  const { start, end } = window ?? {};
  if (start < end && end > timestamp && Math.floor(start) === start && Math.floor(end) === end) return;
  if (!Number.isSafeInteger(timestamp)) throw tooLarge(owner, timestamp);
  const advice = `Give { start, end } in whole milliseconds, with an end after both the start and ${timestamp}.`;
  throw invalid(owner, "the assigner's window", window, advice);
}
