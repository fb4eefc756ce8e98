import type { Aggregator } from '../aggregators/aggregator.js';
import { Heap, type HeapEntry } from '../collections/heap.js';
import { KeyMap } from '../keys/key-map.js';
import { KeyTable } from '../keys/key-table.js';
import type { TimeWindow } from './time-window.js';

/** A span of time, with an accumulator for each key. `time` is when it is next due. */
export interface Bucket<K> extends HeapEntry {
  readonly window: TimeWindow;
  readonly table: KeyTable<K, unknown>;
}

export type SavedBucket<K> = readonly [start: number, keys: readonly K[], contents: readonly unknown[]];

/** Spans of time that do not overlap, in which records are aggregated by key. Both fast paths keep their state so. */
export class Buckets<T, K> {
  readonly agenda = new Heap<Bucket<K>>();
  private readonly byStart: KeyMap<number, Bucket<K>>;
  // Nearly every record belongs to the same bucket as the one before, so that one's parts are kept at hand.
  private start = Infinity;
  private end = Infinity;
  private table: KeyTable<K, unknown> | undefined;

  constructor(
    private readonly owner: string,
    private readonly aggregator: Aggregator<T, unknown, unknown>,
  ) {
    this.byStart = new KeyMap(owner);
  }

  /** Whether a timestamp falls in the selected bucket. */
  selects(timestamp: number): boolean {
    return timestamp >= this.start && timestamp < this.end;
  }

  /** Selects the bucket for a span. If that is new, it is due at `time`. */
  select(window: TimeWindow, time: number): Bucket<K> {
    let bucket = this.byStart.get(window.start);
    if (!bucket) {
      bucket = { window, table: new KeyTable(this.owner), time, order: 0, index: -1 };
      this.byStart.set(window.start, bucket);
      this.agenda.add(bucket);
    }
    this.start = window.start;
    this.end = window.end;
    this.table = bucket.table;
    return bucket;
  }

  /** Adds a value to its key's accumulator in the selected bucket, and returns that. */
  add(key: K, value: T): unknown {
    const table = this.table!;
    const place = table.get(key) ?? table.add(key, this.aggregator.create());
    return (table.values[place] = this.aggregator.add(table.values[place], value));
  }

  deselect(): void {
    this.start = Infinity;
    this.table = undefined;
  }

  close(bucket: Bucket<K>): void {
    this.agenda.remove(bucket);
    this.byStart.delete(bucket.window.start);
    this.deselect();
  }

  /** The keys of all buckets, with repeats. */
  keys(): K[] {
    return this.agenda.entries.flatMap((bucket) => bucket.table.keys);
  }

  save(): SavedBucket<K>[] {
    return this.agenda.entries.map((bucket) => [bucket.window.start, bucket.table.keys, bucket.table.values]);
  }

  restore(saved: readonly SavedBucket<K>[], selectAt: (start: number) => void): void {
    for (const [start, keys, contents] of saved) {
      selectAt(start);
      keys.forEach((key, index) => this.table!.add(key, contents[index]));
    }
    this.deselect();
  }
}
