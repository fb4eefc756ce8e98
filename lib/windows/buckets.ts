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
  // Nearly every record belongs to the same bucket as the one before, so that one's parts are kept at hand.
  private start = Infinity;
  private end = Infinity;
  private cells: KeyMap<K, Cell> | undefined = undefined;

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
      bucket = { window, cells: new KeyMap(this.owner), time, order: 0, index: -1 };
      this.byStart.set(window.start, bucket);
      this.agenda.add(bucket);
    }
    this.start = window.start;
    this.end = window.end;
    this.cells = bucket.cells;
    return bucket;
  }

  /** Adds a value to its key's accumulator in the selected bucket, and returns that. */
  add(key: K, value: T): unknown {
    const cell = this.cells!.get(key) ?? this.addCell(key, this.aggregator.create());
    return (cell.contents = this.aggregator.add(cell.contents, value));
  }

  deselect(): void {
    this.start = Infinity;
    this.cells = undefined;
  }

  close(bucket: Bucket<K>): void {
    this.agenda.remove(bucket);
    this.byStart.delete(bucket.window.start);
    this.deselect();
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

  restore(saved: readonly SavedBucket<K>[], selectAt: (start: number) => void): void {
    for (const [start, keys, contents] of saved) {
      selectAt(start);
      keys.forEach((key, index) => this.addCell(key, contents[index]));
    }
    this.deselect();
  }

  private addCell(key: K, contents: unknown): Cell {
    const cell = { contents };
    this.cells!.set(key, cell);
    return cell;
  }
}
