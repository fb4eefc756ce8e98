import type { StageStatus } from '../stream/stage.js';
import { Buckets, type Bucket, type SavedBucket } from './buckets.js';
import { WindowStage } from './window-stage.js';

export interface SavedTumbling<K> {
  readonly watermark: number;
  readonly buckets: readonly SavedBucket<K>[];
}

/** The fast path for windows that lie back to back and are fired by the watermark: a record only enters an accumulator. */
export class TumblingStage<T, K> extends WindowStage<T, K> {
  private readonly buckets = new Buckets<T, K>(this.host.name, this.settings.aggregator);

  record(value: T, timestamp: number, key: K): void {
    if (this.buckets.selects(timestamp)) this.buckets.add(key, value);
    else this.recordInFull(value, timestamp, key);
  }

  save(): SavedTumbling<K> {
    return { watermark: this.sent, buckets: this.buckets.save() };
  }

  restore({ watermark, buckets }: SavedTumbling<K>): void {
    this.sent = watermark;
    this.buckets.restore(buckets, (start) => this.selectAt(start));
  }

  inspect(): StageStatus {
    const keys = this.buckets.keys();
    let nextDue = Infinity;
    for (const bucket of this.buckets.agenda.entries) {
      if (bucket.window.end - 1 > this.sent) nextDue = Math.min(nextDue, bucket.time + this.settings.delay);
    }
    return { watermark: this.sent, nextDue, keys, windows: keys.length, late: this.late.count };
  }

  protected advance(watermark: number): void {
    for (let bucket; (bucket = this.buckets.agenda.first) && bucket.time <= watermark;) {
      if (bucket.time === bucket.window.end - 1) this.fire(bucket);
      bucket.time = bucket.window.end - 1 + this.settings.lateness;
      if (bucket.time > watermark) this.buckets.agenda.moved(bucket);
      else this.buckets.close(bucket);
    }
    this.buckets.deselect();
    this.due = this.buckets.agenda.first?.time ?? Infinity;
  }

  private fire({ window, table }: Bucket<K>): void {
    table.keys.forEach((key, place) =>
      this.emit(key, window, this.settings.aggregator.result(table.values[place]), 'onTime'),
    );
  }

  private recordInFull(value: T, timestamp: number, key: K): void {
    const bucket = this.selectAt(timestamp);
    if (!bucket) return this.late.add(value, timestamp, key, this.sent);
    const contents = this.buckets.add(key, value);
    if (bucket.window.end - 1 > this.sent) return;
    // Each record for a window that has fired must come this way, and fire it again.
    this.buckets.deselect();
    this.emit(key, bucket.window, this.settings.aggregator.result(contents), 'late');
  }

  /** Selects the bucket for a timestamp, unless its window has closed. */
  private selectAt(timestamp: number): Bucket<K> | undefined {
    const window = this.settings.assigner.assign(undefined as T, timestamp)[0]!;
    const last = window.end - 1;
    if (last + this.settings.lateness <= this.sent) return undefined;
    const bucket = this.buckets.select(window, last > this.sent ? last : last + this.settings.lateness);
    this.due = Math.min(this.due, bucket.time);
    return bucket;
  }
}
