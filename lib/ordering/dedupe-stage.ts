import type { HeapEntry } from '../collections/heap.js';
import { Timeline } from '../collections/timeline.js';
import { invalid } from '../errors/settings.js';
import { KeyMap } from '../keys/key-map.js';
import { checkKey, keyText, type Key } from '../keys/key.js';
import type { Host, Sink, StageStatus } from '../stream/stage.js';
import { HoldingStage, type LateOption } from './holding-stage.js';
import { TimeQueue } from './time-queue.js';

export interface DedupeSettings<T, K> extends LateOption<T, K> {
  readonly idOf: (value: T) => Key;
  readonly within: number;
}

/** A record that went out. Its `time` is its timestamp. */
interface Original extends HeapEntry {
  /** Its key and its id, as one text. */
  readonly identity: string;
}

interface SavedDedupe {
  readonly sent: number;
  readonly originals: readonly (readonly [identity: string, timestamp: number])[];
}

const itself = (timestamp: number): number => timestamp;

/** Drops a record if one with its key and id, and a timestamp near its own, has gone out. */
export class DedupeStage<T, K> extends HoldingStage<T, K> {
  private readonly originals = new TimeQueue<Original>();
  /** An id can have several originals, far apart, while the watermark is behind them all. */
  private readonly timestamps: KeyMap<string, Timeline<number>>;

  constructor(
    private readonly settings: DedupeSettings<T, K>,
    next: Sink<T, K>,
    private readonly host: Host,
  ) {
    super(settings.onLate, next, host);
    this.timestamps = new KeyMap(host.name);
  }

  record(value: T, timestamp: number, key: K): void {
    const { idOf, within } = this.settings;
    const identity = `${keyText(key)} ${keyText(this.checked(idOf(value)))}`;
    const nearest = this.timestamps.get(identity)?.at(timestamp + within) ?? -Infinity;
    if (nearest >= timestamp - within) return;
    // Its original may have been forgotten, so it cannot be told from a duplicate.
    if (timestamp <= this.sent) return this.late.add(value, timestamp, key, this.sent);
    this.remember(identity, timestamp);
    this.next.record(value, timestamp, key);
  }

  save(): SavedDedupe {
    return { sent: this.sent, originals: this.originals.sorted().map(({ identity, time }) => [identity, time]) };
  }

  restore({ sent, originals }: SavedDedupe): void {
    this.sent = sent;
    for (const [identity, timestamp] of originals) this.remember(identity, timestamp);
  }

  inspect(): StageStatus {
    return { watermark: this.sent, entries: this.originals.size, late: this.late.count };
  }

  protected release(watermark: number): void {
    for (let due; (due = this.originals.first) && due.time + this.settings.within <= watermark;) {
      this.originals.takeFirst();
      const timestamps = this.timestamps.get(due.identity)!;
      if (timestamps.size > 1) timestamps.removeFirst();
      else this.timestamps.delete(due.identity);
    }
  }

  /** An id follows the rules of a key, but the advice for a missing key, to use null, would drop records here. */
  private checked(id: Key): Key {
    try {
      return checkKey(this.host.name, id);
    } catch {
      throw invalid(this.host.name, 'the id', id, 'Have idOf return a string, a number or an array of them.');
    }
  }

  private remember(identity: string, timestamp: number): void {
    let timestamps = this.timestamps.get(identity);
    if (!timestamps) this.timestamps.set(identity, (timestamps = new Timeline(itself)));
    timestamps.insert(timestamp);
    this.originals.add({ identity, time: timestamp, order: 0, index: -1 });
  }
}
