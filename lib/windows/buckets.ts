import type { Aggregator } from '../aggregators/aggregator.js';
import { Heap, type HeapEntry } from '../collections/heap.js';
import { KeyMap } from '../keys/key-map.js';
import type { TimeWindow } from './time-window.js';

/** Boxes an accumulator, so that a record costs one look-up and no write to the map. */
export interface Cell {
  contents: unknown;
}

/** A span of time, with an accumulator for each key. `time` is when it is next due. */
export interface Bucket<K> extends HeapEntry {
  readonly window: TimeWindow;
  readonly cells: KeyMap<K, Cell>;
}

export type SavedBucket<K> = readonly [start: number, keys: readonly K[], contents: readonly unknown[]];

/** Spans of time that do not overlap, in which records are aggregated by key. Both fast paths keep their state so. */
export class Buckets<T, K> {
  readonly agenda = new Heap<Bucket<K>>();
  private readonly byStart: KeyMap<number, Bucket<K>>;
  /** Nearly every record belongs to the newest bucket or, when it is out of order, to the one before. */
  private newer: Bucket<K> | undefined = undefined;
  private older: Bucket<K> | undefined = undefined;

  constructor(
    private readonly owner: string,
    private readonly aggregator: Aggregator<T, unknown, unknown>,
  ) {
    this.byStart = new KeyMap(owner);
  }

  /** The bucket around a timestamp, if it is one of the last two that `at` gave since `forgetRecent`. */
  recent(timestamp: number): Bucket<K> | undefined {
    return around(this.newer, timestamp) ?? around(this.older, timestamp);
  }

  /** The bucket for a span. If that is new, it is due at `time`. */
  at(window: TimeWindow, time: number): Bucket<K> {
    let bucket = this.byStart.get(window.start);
    if (!bucket) {
      bucket = { window, cells: new KeyMap(this.owner), time, order: 0, index: -1 };
      this.byStart.set(window.start, bucket);
      this.agenda.add(bucket);
    }
    this.older = this.newer;
    return (this.newer = bucket);
  }

  /** Returns the key's accumulator, with the value in it. */
  add(bucket: Bucket<K>, key: K, value: T): unknown {
    const cell = bucket.cells.get(key) ?? this.addCell(bucket, key, this.aggregator.create());
    return (cell.contents = this.aggregator.add(cell.contents, value));
  }

  forgetRecent(): void {
    this.newer = this.older = undefined;
  }

  close(bucket: Bucket<K>): void {
    this.agenda.remove(bucket);
    this.byStart.delete(bucket.window.start);
    this.forgetRecent();
  }

  /** The keys of all buckets, with repeats. */
  keys(): K[] {
    return this.agenda.entries.flatMap(({ cells }) => [...cells.entries.keys()]);
  }

  save(): SavedBucket<K>[] {
    return this.agenda.entries.map(({ window, cells: { entries } }) => [
      window.start,
      [...entries.keys()],
      Array.from(entries.values(), ({ contents }) => contents),
    ]);
  }

  restore(saved: readonly SavedBucket<K>[], bucketAt: (start: number) => Bucket<K> | undefined): void {
    for (const [start, keys, contents] of saved) {
      const bucket = bucketAt(start)!;
      keys.forEach((key, index) => this.addCell(bucket, key, contents[index]));
    }
  }

  private addCell({ cells }: Bucket<K>, key: K, contents: unknown): Cell {
    const cell = { contents };
    cells.set(key, cell);
    return cell;
  }
}

function around<K>(bucket: Bucket<K> | undefined, timestamp: number): Bucket<K> | undefined {
  return bucket !== undefined && timestamp >= bucket.window.start && timestamp < bucket.window.end ? bucket : undefined;
}
