import type { HeapEntry } from '../collections/heap.js';
import { KeyMap } from '../keys/key-map.js';
import type { Pane } from './pane.js';
import type { TimeWindow } from './time-window.js';

/** One window, with a pane for each key. `time` is when it is next due. */
export interface Bucket<K> extends HeapEntry {
  readonly window: TimeWindow;
  readonly panes: KeyMap<K, Pane<K>>;
}

/** The live windows of a stage, by their bounds. */
export class Buckets<K> {
  /** By end. A window that shares its end with an older one, as only a user's assigner can give, is under both bounds. */
  private readonly index: KeyMap<number | string, Bucket<K>>;
  /** Nearly every record belongs to the newest window or, when it is out of order, to the one before. */
  private newer: Bucket<K> | undefined = undefined;
  private older: Bucket<K> | undefined = undefined;

  constructor(private readonly owner: string) {
    this.index = new KeyMap(owner);
  }

  /** The bucket around a timestamp, if it is one of the last two given to `remember`. */
  recent(timestamp: number): Bucket<K> | undefined {
    const { newer, older } = this;
    if (newer !== undefined && contains(newer.window, timestamp)) return newer;
    return older !== undefined && contains(older.window, timestamp) ? older : undefined;
  }

  remember(bucket: Bucket<K>): void {
    this.older = this.newer;
    this.newer = bucket;
  }

  forget(bucket: Bucket<K>): void {
    if (this.newer === bucket) this.newer = undefined;
    if (this.older === bucket) this.older = undefined;
  }

  find({ start, end }: TimeWindow): Bucket<K> | undefined {
    const bucket = this.index.get(end);
    return bucket?.window.start === start ? bucket : this.index.get(`${start} ${end}`);
  }

  open({ start, end }: TimeWindow, time: number): Bucket<K> {
    const bucket = { window: { start, end }, panes: new KeyMap<K, Pane<K>>(this.owner), time, order: 0, index: -1 };
    this.index.set(this.index.get(end) ? `${start} ${end}` : end, bucket);
    return bucket;
  }

  close(bucket: Bucket<K>): void {
    const { start, end } = bucket.window;
    this.index.delete(this.index.get(end) === bucket ? end : `${start} ${end}`);
    this.forget(bucket);
  }

  /** In order of opening. */
  *panes(): Iterable<Pane<K>> {
    for (const { panes } of this.index.entries.values()) yield* panes.entries.values();
  }
}

function contains({ start, end }: TimeWindow, timestamp: number): boolean {
  return timestamp >= start && timestamp < end;
}
