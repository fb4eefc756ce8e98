import { Heap } from '../collections/heap.js';
import { invalid } from '../errors/settings.js';
import { checkWindow, MAX_WINDOWS_PER_RECORD, type WindowAssigner } from './assigner.js';
import { Buckets, type Bucket } from './buckets.js';
import { EmptyWindows } from './empty-windows.js';
import { PaneStage } from './pane-stage.js';
import { Pane } from './pane.js';
import type { TimeWindow } from './time-window.js';

/** Runs windows that never merge. State is kept by window and then by key, so that a key needs no timer. */
export class AlignedStage<T, K> extends PaneStage<T, K> {
  private readonly assigner = this.settings.assigner as WindowAssigner<T>;
  private readonly buckets = new Buckets<K>(this.host.name);
  /** The windows that may yet give a result. */
  private readonly waiting = new Heap<Bucket<K>>();
  /** The windows that have fired, and stay open only for late records. */
  private readonly lingering = new Heap<Bucket<K>>();
  private readonly empties = this.settings.emptyWindows
    ? new EmptyWindows(this.host.name, this.settings.emptyWindows)
    : undefined;
  /** Whether all that an on-time record does is enter the accumulator of its one window. */
  private readonly direct = this.assigner.disjoint && !(this.triggers ?? this.settings.evictor ?? this.empties);

  record(value: T, timestamp: number, key: K): void {
    const bucket = this.buckets.recent(timestamp);
    if (bucket === undefined) return this.assign(value, timestamp, key);
    const pane = bucket.panes.get(key) ?? this.addPane(bucket, key);
    pane.contents = this.collector.add(pane.contents, value);
  }

  protected advance(watermark: number): void {
    const { waiting, lingering, triggers } = this;
    for (let bucket; (bucket = waiting.first) && bucket.time <= watermark;) {
      waiting.remove(bucket);
      this.approach(bucket.time);
      if (triggers) this.closeBucket(bucket);
      else this.fireBucket(bucket, watermark);
    }
    triggers?.timers.advance(watermark, this.highest);
    for (let bucket; (bucket = lingering.first) && bucket.time <= watermark;) {
      lingering.remove(bucket);
      this.closeBucket(bucket);
    }
    this.due = Math.min(this.nextWindow(), lingering.first?.time ?? Infinity);
  }

  protected panes(): Iterable<Pane<K>> {
    return this.buckets.panes();
  }

  protected open(key: K, window: TimeWindow): Pane<K> {
    return this.addPane(this.bucketOf(window), key);
  }

  protected nextWindow(): number {
    return this.waiting.first?.time ?? Infinity;
  }

  private assign(value: T, timestamp: number, key: K): void {
    const { name } = this.host;
    const windows = this.assigner.assign(value, timestamp);
    if (!(windows?.length <= MAX_WINDOWS_PER_RECORD)) {
      throw invalid(
        name,
        "the assigner's result",
        windows,
        `Give an array of up to ${MAX_WINDOWS_PER_RECORD} windows.`,
      );
    }
    let taken = false;
    for (const window of windows) {
      checkWindow(name, window, timestamp);
      if (this.isClosed(window)) continue;
      taken = true;
      const bucket = this.bucketOf(window);
      if (this.direct && window.end - 1 > this.sent) this.buckets.remember(bucket);
      this.add(bucket.panes.get(key) ?? this.addPane(bucket, key), value, timestamp);
      if (this.empties && window.end - 1 <= this.sent) this.fillAfterLate(key, timestamp, window, this.empties);
    }
    if (!taken) this.reject(value, timestamp, key);
  }

  private bucketOf(window: TimeWindow): Bucket<K> {
    let bucket = this.buckets.find(window);
    if (!bucket) {
      bucket = this.buckets.open(window, this.dueTime(window));
      (this.triggers || window.end - 1 > this.sent ? this.waiting : this.lingering).add(bucket);
      this.due = Math.min(this.due, bucket.time);
    }
    return bucket;
  }

  private addPane({ window, panes }: Bucket<K>, key: K): Pane<K> {
    const pane = new Pane(key, window, this.collector.create());
    panes.set(key, pane);
    return pane;
  }

  private fireBucket(bucket: Bucket<K>, watermark: number): void {
    this.buckets.forget(bucket);
    // The end of the input adds no empty window after the last record.
    const horizon = watermark < Infinity ? watermark : this.highest;
    for (const pane of bucket.panes.entries.values()) {
      if (pane.filled || bucket.window.start <= horizon) this.fire(pane, bucket.time);
    }
    if (this.empties) this.fillNext(bucket, horizon, this.empties);
    if (this.settings.lateness === 0) return this.closeBucket(bucket);
    bucket.time += this.settings.lateness;
    this.lingering.add(bucket);
  }

  /** Gives the keys of a window that has fired a pane in the next, which fires in its turn if no record comes. */
  private fillNext({ window, panes }: Bucket<K>, horizon: number, empties: EmptyWindows): void {
    const next = this.after(window);
    if (this.current === Infinity && next.start > horizon) return;
    const gapEnd = Math.min(horizon, this.nextWindow());
    for (const { key, latest } of panes.entries.values()) {
      if (this.buckets.find(next)?.panes.get(key) || !empties.fills(key, latest!, window, next, gapEnd)) continue;
      Object.assign(this.open(key, next), { filled: false, latest });
    }
  }

  /** A late record may be its key's first. Filling then starts with the first window that has yet to fire. */
  private fillAfterLate(key: K, timestamp: number, window: TimeWindow, empties: EmptyWindows): void {
    let next = this.after(window);
    while (next.end - 1 <= this.sent) next = this.after((window = next));
    if (this.buckets.find(next)?.panes.get(key) || !empties.fills(key, timestamp, window, next, this.sent)) return;
    Object.assign(this.open(key, next), { filled: false, latest: timestamp });
  }

  private after(window: TimeWindow): TimeWindow {
    const next = this.assigner.next!(window);
    checkWindow(this.host.name, next, window.end);
    return next;
  }

  private closeBucket(bucket: Bucket<K>): void {
    if (this.triggers ?? this.settings.windowState) for (const pane of bucket.panes.entries.values()) this.close(pane);
    this.buckets.close(bucket);
  }
}
