import { Heap, type HeapEntry } from '../collections/heap.js';
import { KeyMap } from '../keys/key-map.js';
import type { Key } from '../keys/key.js';
import type { Host } from '../stream/stage.js';
import { Stopwatch } from './stopwatch.js';
import type { WatermarkStrategy } from './strategy.js';
import type { Lane, SavedValve, Valve } from './valve.js';

/** `undefined` names the input as a whole: the only partition, or a stand-in until the first one is seen. */
export type PartitionName = Key | undefined;

/** Its `time` is when it was last due to turn idle. A record moves only `lastSeen`, and the next check catches up. */
export interface Partition extends HeapEntry {
  readonly lane: Lane<PartitionName>;
  /** The watermark strategy's. */
  readonly state: unknown;
  lastSeen: number;
}

export interface SavedPartitions {
  readonly valve: SavedValve<PartitionName>;
  /** The strategy's state for each lane of the valve. */
  readonly states: readonly unknown[];
}

/** The partitions of one input: a lane of the valve for each, which turns idle when the partition falls silent. */
export class Partitions {
  private partitions: KeyMap<PartitionName, Partition>;
  private readonly deadlines = new Heap<Partition>();
  private readonly stopwatch: Stopwatch;
  private paused = true;

  constructor(
    readonly valve: Valve<PartitionName>,
    private readonly strategy: WatermarkStrategy<never>,
    private readonly listed: readonly Key[],
    private readonly idleAfter: number | undefined,
    private readonly host: Host,
  ) {
    this.partitions = new KeyMap(host.name);
    this.stopwatch = new Stopwatch(host.clock);
  }

  start(): void {
    for (const name of this.listed) if (!this.partitions.get(name)) this.add(name);
    if (this.partitions.size === 0 && this.valve.highest === -Infinity) this.add(undefined);
    for (const partition of this.partitions.entries.values()) {
      if (partition.lane.status === 'active') this.watch(partition);
    }
    this.resume();
  }

  /** The partition that a record has just come from. */
  heardFrom(name: PartitionName): Partition {
    const partition = this.partitions.get(name) ?? this.add(name);
    this.valve.activate(partition.lane);
    this.watch(partition);
    return partition;
  }

  pause(): void {
    this.paused = true;
    this.stopwatch.stop();
  }

  resume(): void {
    this.paused = false;
    this.wait();
  }

  save(): SavedPartitions {
    const states = Array.from(this.valve.lanes, ({ name }) => this.partitions.get(name)!.state);
    return { valve: this.valve.save(), states };
  }

  restore({ valve, states }: SavedPartitions): void {
    this.valve.restore(valve);
    [...this.valve.lanes].forEach((lane, index) => this.track(lane, states[index]));
  }

  private add(name: PartitionName): Partition {
    const standIn = this.partitions.get(undefined);
    const partition = this.track(this.valve.add(name), this.strategy.create?.());
    if (standIn) this.forget(standIn);
    return partition;
  }

  private track(lane: Lane<PartitionName>, state: unknown): Partition {
    const partition = { lane, state, lastSeen: 0, time: 0, order: 0, index: -1 };
    this.partitions.set(lane.name, partition);
    return partition;
  }

  private forget(partition: Partition): void {
    this.partitions.delete(partition.lane.name);
    this.deadlines.remove(partition);
    this.valve.remove(partition.lane);
  }

  private watch(partition: Partition): void {
    if (this.idleAfter === undefined) return;
    partition.lastSeen = this.stopwatch.read();
    if (partition.index >= 0) return;
    partition.time = partition.lastSeen + this.idleAfter;
    this.deadlines.add(partition);
    this.wait();
  }

  private wait(): void {
    const { first } = this.deadlines;
    if (!first || this.paused || this.stopwatch.running) return;
    // In quarters, so that one long block of the process can never make up a whole timeout.
    const delay = Math.min(first.time - this.stopwatch.read(), Math.ceil(this.idleAfter! / 4));
    this.stopwatch.runFor(Math.max(delay, 0), () => this.check());
  }

  private check(): void {
    const now = this.stopwatch.read();
    for (let due; (due = this.deadlines.first) && due.time <= now;) {
      due.time = due.lastSeen + this.idleAfter!;
      if (due.time > now) this.deadlines.moved(due);
      else this.turnIdle(due);
    }
    this.wait();
  }

  private turnIdle(partition: Partition): void {
    const { lane } = partition;
    this.deadlines.remove(partition);
    this.valve.deactivate(lane, 'idle');
    // Such a partition has nothing left to tell, and keeping it would let ever-new partitions fill the memory.
    const spent = partition.state === undefined && lane.time <= this.valve.watermark;
    if (spent && this.listed.length === 0) this.forget(partition);
  }
}
