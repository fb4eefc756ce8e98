import type { Aggregator } from '../aggregators/aggregator.js';
import { Heap } from '../collections/heap.js';
import { countKeys, KeyMap } from '../keys/key-map.js';
import type { SavedState } from '../state/state-set.js';
import type { StageStatus } from '../stream/stage.js';
import { Buckets, type Bucket } from './buckets.js';
import { Pane } from './pane.js';
import { SliceQueue, type SavedSliceQueue } from './slice-queue.js';
import type { SlidingWindows } from './sliding.js';
import type { TimeWindow } from './time-window.js';
import { WindowStage } from './window-stage.js';

export interface SavedSlices<K> {
  readonly watermark: number;
  readonly filling: readonly (readonly [key: K, start: number, contents: unknown])[];
  readonly queues: readonly (readonly [key: K, queue: SavedSliceQueue])[];
  readonly state: SavedState;
}

/**
 * Runs sliding windows at a cost per record that does not grow with their overlap. Time is cut wherever a window starts
 * or ends, and a record enters only its slice. When a window fires, the slices that it has reached join their keys' queues.
 */
export class SlicedStage<T, K> extends WindowStage<T, K> {
  private readonly windows = this.settings.assigner as SlidingWindows;
  private readonly aggregator = this.settings.aggregator as Required<Aggregator<T, unknown, unknown>>;
  private readonly filling = new Buckets<K>(this.host.name);
  /** The slices that are filling, by start. */
  private readonly agenda = new Heap<Bucket<K>>();
  /** Only of keys that have something in the next window. */
  private readonly queues = new KeyMap<K, SliceQueue>(this.host.name);

  record(value: T, timestamp: number, key: K): void {
    const slice = this.filling.recent(timestamp) ?? this.sliceOf(timestamp);
    if (slice === undefined) return this.late.add(value, timestamp, key, this.sent);
    const pane = slice.panes.get(key) ?? this.addPane(slice, key, this.aggregator.create());
    pane.contents = this.aggregator.add(pane.contents, value);
  }

  save(): SavedSlices<K> {
    return {
      watermark: this.sent,
      filling: Array.from(this.filling.panes(), ({ key, window, contents }) => [key, window.start, contents]),
      queues: Array.from(this.queues.entries, ([key, queue]) => [key, queue.save()]),
      state: this.state.save(),
    };
  }

  restore({ watermark, filling, queues, state }: SavedSlices<K>): void {
    this.sent = watermark;
    for (const [key, start, contents] of filling) this.addPane(this.sliceOf(start)!, key, contents);
    for (const [key, queue] of queues) this.queueOf(key).restore(queue);
    this.state.restore(state);
    this.due = this.dueAfter(watermark);
  }

  inspect(): StageStatus {
    const keys = Array.from(this.filling.panes(), ({ key }) => key);
    return {
      watermark: this.sent,
      nextDue: this.due < Infinity ? this.due + this.settings.delay : undefined,
      keys: countKeys(keys, this.queues.entries.keys(), this.state.owners()),
      windows: [...this.queues.entries.values()].reduce((count, { size }) => count + size, keys.length),
      timers: 0,
      entries: this.state.size,
      late: this.late.count,
    };
  }

  protected advance(watermark: number): void {
    while (this.due <= watermark && this.due < Infinity) {
      const end = this.due + 1;
      this.enqueueBefore(end);
      this.expireState(this.due - 1);
      this.fire({ start: end - this.windows.size, end });
      this.due = this.dueAfter(this.due);
    }
  }

  /** The slice for a timestamp, unless all its windows have fired. */
  private sliceOf(timestamp: number): Bucket<K> | undefined {
    if (this.windows.lastEnd(timestamp) - 1 <= this.sent) return undefined;
    const bounds = this.windows.sliceAt(timestamp);
    let slice = this.filling.find(bounds);
    if (!slice) {
      this.agenda.add((slice = this.filling.open(bounds, bounds.start)));
      this.due = this.dueAfter(this.sent);
    }
    this.filling.remember(slice);
    return slice;
  }

  private addPane({ window, panes }: Bucket<K>, key: K, contents: unknown): Pane<K> {
    const pane = new Pane(key, window, contents);
    panes.set(key, pane);
    return pane;
  }

  private queueOf(key: K): SliceQueue {
    let queue = this.queues.get(key);
    if (!queue) this.queues.set(key, (queue = new SliceQueue(this.aggregator)));
    return queue;
  }

  private enqueueBefore(end: number): void {
    for (let slice; (slice = this.agenda.first) && slice.time < end;) {
      for (const { key, contents } of slice.panes.entries.values()) this.queueOf(key).add(slice.time, contents);
      this.agenda.remove(slice);
      this.filling.close(slice);
    }
  }

  private fire(window: TimeWindow): void {
    this.queues.entries.forEach((queue, key) => {
      this.emit(key, window, this.aggregator.result(queue.total()), 'onTime', window.end - 1);
      queue.dropBefore(window.start + this.windows.slide);
      if (queue.size === 0) this.queues.delete(key);
    });
  }

  /** When the first window with something in it is due, of those that a watermark has not reached. */
  private dueAfter(watermark: number): number {
    const from = Math.max(watermark + 1, this.queues.size > 0 ? -Infinity : (this.agenda.first?.time ?? Infinity));
    return from < Infinity ? this.windows.firstEnd(from) - 1 : Infinity;
  }
}
