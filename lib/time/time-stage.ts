import { show } from '../errors/show.js';
import { checkKey } from '../keys/key.js';
import { Relay, type Host, type Sink, type StageStatus } from '../stream/stage.js';
import { partitionsOf, type PartitionName, type Partitions, type SavedPartitions } from './partitions.js';
import type { TimeSettings } from './time-settings.js';
import { TimestampGuard } from './timestamp-guard.js';
import { floorTime, toTimeBound } from './timestamp.js';
import { Valve } from './valve.js';
import { WatermarkGate } from './watermark-gate.js';

export interface SavedTime {
  readonly sent: number;
  readonly earned: number;
  /** The strategy's, when there are no partitions. */
  readonly state: unknown;
  readonly partitions: SavedPartitions | undefined;
}

/** Gives plain values their timestamps, and follows each with the watermark that it earns. */
export class TimeStage<T> extends Relay<T, undefined> {
  private readonly guard: TimestampGuard<T>;
  private readonly gate: WatermarkGate;
  /** Without partitions and the clock, there is one state and watermarks go straight out. */
  private readonly plain: boolean;
  private state: unknown;
  private readonly partitions: Partitions | undefined;

  constructor(
    private readonly settings: TimeSettings<T>,
    next: Sink<T, undefined>,
    private readonly host: Host,
  ) {
    super(next);
    const { watermarks, partitionBy, idleAfter, advanceAfter } = settings;
    const highest = (): number => this.partitions?.valve.highest ?? -Infinity;
    this.guard = new TimestampGuard(settings, host);
    this.gate = new WatermarkGate(next, host.clock, watermarks.period, advanceAfter, highest);
    this.plain = !(partitionBy || idleAfter || advanceAfter || watermarks.period);
    if (partitionBy || idleAfter) {
      this.partitions = partitionsOf(new Valve(this.gate, 'wait'), settings, host);
    } else {
      this.state = watermarks.create?.();
    }
  }

  start(): void {
    this.partitions?.start();
    this.gate.start();
  }

  record(value: T): void {
    const { guard, gate } = this;
    const time = this.settings.timestampOf(value);
    const timestamp = floorTime(time);
    if (!(timestamp > guard.low && timestamp < guard.high) && !guard.admits(value, time, timestamp)) return;
    if (!this.plain) return this.recordInFull(value, timestamp);
    const watermark = this.earnedBy(value, timestamp, this.state);
    this.next.record(value, timestamp, undefined);
    if (watermark > gate.sent) this.next.watermark((gate.sent = watermark));
  }

  override end(): void {
    this.partitions?.pause();
    this.gate.close();
    this.next.end();
  }

  /** Until `resume`, the input's silence is not its own doing, and does not count. */
  pause(): void {
    this.partitions?.pause();
    this.gate.pause();
  }

  resume(): void {
    this.partitions?.resume();
    this.gate.resume();
  }

  save(): SavedTime {
    return { sent: this.gate.sent, earned: this.gate.earned, state: this.state, partitions: this.partitions?.save() };
  }

  restore({ sent, earned, state, partitions }: SavedTime): void {
    this.gate.sent = sent;
    this.gate.earned = earned;
    this.state = state;
    if (partitions) this.partitions?.restore(partitions);
  }

  inspect(): StageStatus {
    const name = this.partitions?.valve.lowest?.name;
    const heldBackBy = name === undefined ? undefined : `partition ${show(name)}`;
    return { watermark: this.gate.sent, heldBackBy, rejected: this.guard.rejected };
  }

  private recordInFull(value: T, timestamp: number): void {
    const { partitionBy } = this.settings;
    const name: PartitionName = partitionBy && checkKey('partitionBy', partitionBy(value));
    const partition = this.partitions?.heardFrom(name);
    const watermark = this.earnedBy(value, timestamp, partition ? partition.state : this.state);
    this.gate.heard();
    this.next.record(value, timestamp, undefined);
    if (partition) this.partitions!.valve.advance(partition.lane, watermark);
    else this.gate.watermark(watermark);
  }

  private earnedBy(value: T, timestamp: number, state: unknown): number {
    const watermark = this.settings.watermarks.watermarkAfter(value, timestamp, state);
    if (typeof watermark === 'number' && Math.floor(watermark) === watermark) return watermark;
    return toTimeBound(this.host.name, watermark ?? -Infinity, "the strategy's watermark");
  }
}
