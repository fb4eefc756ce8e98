import { Heap, type HeapEntry } from '../collections/heap.js';
import { Timeline } from '../collections/timeline.js';
import { KeyMap } from '../keys/key-map.js';
import { HoldingStage } from '../ordering/holding-stage.js';
import type { Sided } from '../plumbing/union-stage.js';
import type { Host, Sink, StageStatus } from '../stream/stage.js';
import { raised } from '../time/timestamp.js';
import { emitsUnmatched, unmatched, type AnyJoined, type JoinSettings, type Side } from './join.js';

export interface IntervalJoinSettings<L, R, K> extends JoinSettings<L, R, K> {
  readonly from: number;
  readonly to: number;
}

/** A record that can still be matched. Its `time` is the watermark at which it no longer can. */
interface Row<L, R, K> extends HeapEntry {
  readonly side: Side;
  readonly value: L | R;
  readonly timestamp: number;
  readonly rows: KeyRows<L, R, K>;
  matched: boolean;
}

/** The rows of one key. A side with none has no timeline. */
interface KeyRows<L, R, K> {
  readonly key: K;
  left: Timeline<Row<L, R, K>> | undefined;
  right: Timeline<Row<L, R, K>> | undefined;
}

interface SavedIntervalJoin<L, R, K> {
  readonly sent: number;
  /** In the order in which they will expire. */
  readonly rows: readonly (readonly [side: Side, value: L | R, timestamp: number, key: K, matched: boolean])[];
}

const timestampOf = (row: { readonly timestamp: number }): number => row.timestamp;

/** Pairs each record, as it arrives, with the rows of the other side that are in its interval. */
export class IntervalJoinStage<L, R, K> extends HoldingStage<Sided<L, R>, K, AnyJoined<K, L, R>> {
  private readonly keys: KeyMap<K, KeyRows<L, R, K>>;
  private readonly expiries = new Heap<Row<L, R, K>>();

  constructor(
    private readonly settings: IntervalJoinSettings<L, R, K>,
    next: Sink<AnyJoined<K, L, R>, K>,
    host: Host,
  ) {
    super(settings.onLate, next, host);
    this.keys = new KeyMap(host.name);
  }

  record(sided: Sided<L, R>, timestamp: number, key: K): void {
    // Flink's interval join, unlike its windows, still takes a record that is exactly at the watermark.
    if (timestamp < this.sent) return this.late.add(sided, timestamp, key, this.sent);
    const { from, to } = this.settings;
    const row = this.store(sided.side, sided.value, timestamp, key, false);
    const { left, right } = row.rows;
    if (row.side === 'left') right?.forEachBetween(timestamp + from, timestamp + to, (other) => this.pair(row, other));
    else left?.forEachBetween(timestamp - to, timestamp - from, (other) => this.pair(other, row));
  }

  save(): SavedIntervalJoin<L, R, K> {
    return {
      sent: this.sent,
      rows: this.expiries.sorted().map((row) => [row.side, row.value, row.timestamp, row.rows.key, row.matched]),
    };
  }

  restore({ sent, rows }: SavedIntervalJoin<L, R, K>): void {
    this.sent = sent;
    for (const row of rows) this.store(...row);
  }

  inspect(): StageStatus {
    const { first, entries } = this.expiries;
    // Pairs do not wait for the watermark.
    const nextDue = this.settings.type === 'inner' ? undefined : first?.time;
    return { watermark: this.sent, nextDue, keys: this.keys.size, entries: entries.length, late: this.late.count };
  }

  protected release(watermark: number): void {
    for (let row; (row = this.expiries.first) && row.time <= watermark;) {
      this.forget(row);
      if (row.matched || !emitsUnmatched(this.settings.type, row.side)) continue;
      const { key } = row.rows;
      this.next.record(unmatched(key, row as Sided<L, R>), raised(row.timestamp, this.sent), key);
    }
  }

  private pair(left: Row<L, R, K>, right: Row<L, R, K>): void {
    const { key } = left.rows;
    const timestamp = Math.max(left.timestamp, right.timestamp);
    left.matched = right.matched = true;
    this.next.record({ key, left: left.value as L, right: right.value as R }, timestamp, key);
  }

  private store(side: Side, value: L | R, timestamp: number, key: K, matched: boolean): Row<L, R, K> {
    let rows = this.keys.get(key);
    if (!rows) this.keys.set(key, (rows = { key, left: undefined, right: undefined }));
    const time = timestamp + Math.max(side === 'left' ? this.settings.to : -this.settings.from, 0);
    const row = { side, value, timestamp, rows, matched, time, order: 0, index: -1 };
    (rows[side] ??= new Timeline<Row<L, R, K>>(timestampOf)).insert(row);
    this.expiries.add(row);
    return row;
  }

  /** The rows of one side all live equally long, so the one that expires is the first of its timeline. */
  private forget(row: Row<L, R, K>): void {
    const { rows, side } = row;
    const timeline = rows[side]!;
    this.expiries.remove(row);
    if (timeline.size > 1) timeline.removeFirst();
    else if (rows.left && rows.right) rows[side] = undefined;
    else this.keys.delete(rows.key);
  }
}
