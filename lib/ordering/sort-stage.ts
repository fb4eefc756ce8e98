import type { HeapEntry } from '../collections/heap.js';
import type { StageStatus } from '../stream/stage.js';
import { HoldingStage } from './holding-stage.js';
import { TimeQueue } from './time-queue.js';

interface Held<T, K> extends HeapEntry {
  readonly value: T;
  readonly key: K;
}

interface SavedSort<T, K> {
  readonly sent: number;
  /** In the order in which they will go out. */
  readonly held: readonly (readonly [value: T, timestamp: number, key: K])[];
}

/** Holds each record until the watermark reaches it, and so sends them on in order of time, then of arrival. */
export class SortStage<T, K> extends HoldingStage<T, K> {
  private readonly held = new TimeQueue<Held<T, K>>();

  record(value: T, timestamp: number, key: K): void {
    if (timestamp <= this.sent) this.late.add(value, timestamp, key, this.sent);
    else this.held.add({ value, key, time: timestamp, order: 0, index: -1 });
  }

  save(): SavedSort<T, K> {
    return { sent: this.sent, held: this.held.sorted().map(({ value, time, key }) => [value, time, key]) };
  }

  restore({ sent, held }: SavedSort<T, K>): void {
    this.sent = sent;
    for (const [value, timestamp, key] of held) this.record(value, timestamp, key);
  }

  inspect(): StageStatus {
    const { first, size } = this.held;
    return { watermark: this.sent, nextDue: first?.time, entries: size, late: this.late.count };
  }

  protected release(watermark: number): void {
    for (let due; (due = this.held.first) && due.time <= watermark;) {
      this.held.takeFirst();
      this.next.record(due.value, due.time, due.key);
    }
  }
}
