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
    const { buckets } = this;
    if (buckets.selects(timestamp)) buckets.add(key, value);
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
    const { buckets, sent, settings } = this;
    const keys = buckets.keys();
    let nextDue = Infinity;
    for (const { window, time } of buckets.agenda.entries) {
      if (window.end - 1 > sent) nextDue = Math.min(nextDue, time + settings.delay);
    }
    return { watermark: sent, nextDue, keys, windows: keys.length, late: this.late.count };
  }

  protected advance(watermark: number): void {
    const { agenda } = this.buckets;
    const { aggregator, lateness } = this.settings;
    for (let bucket; (bucket = agenda.first) && bucket.time <= watermark;) {
      const { window, cells, time } = bucket;
      if (time === window.end - 1) {
        cells.entries.forEach(({ contents }, key) => this.emit(key, window, aggregator.result(contents), 'onTime'));
      }
      bucket.time = window.end - 1 + lateness;
      if (bucket.time > watermark) agenda.moved(bucket);
      else this.buckets.close(bucket);
    }
    this.buckets.deselect();
    this.due = agenda.first?.time ?? Infinity;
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
    const { assigner, lateness } = this.settings;
    const window = assigner.assign(undefined as T, timestamp)[0]!;
    const last = window.end - 1;
    if (last + lateness <= this.sent) return undefined;
    const bucket = this.buckets.select(window, last > this.sent ? last : last + lateness);
    this.due = Math.min(this.due, bucket.time);
    return bucket;
  }
}
