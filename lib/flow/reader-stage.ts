import type { Host, Sink, Stage, StageStatus } from '../stream/stage.js';
import { Backlog, type BacklogSettings } from './backlog.js';

/** Keeps values for a reader that takes one at a time. A value is state until the reader has asked for the next. */
export class ReaderStage<T> implements Stage<T, unknown> {
  private readonly backlog: Backlog;
  /** The reader holds `current[index]`, and goes on to `queued` after the rest of `current`. */
  private current: T[] = [];
  private index = 0;
  private queued: T[] = [];
  private endWaits = false;
  private stopped = false;

  /** @param onValue Told when `take` has something new to give. */
  constructor(
    settings: BacklogSettings,
    private readonly onValue: () => void,
    private readonly next: Sink<never, never>,
    private readonly host: Host,
  ) {
    this.backlog = new Backlog(host.name, settings);
    host.onStop(() => {
      this.stopped = true;
      this.backlog.emptied();
    });
  }

  /** Marks the last value as dealt with, and gives the next if there is one. */
  take(): { value: T } | undefined {
    if (++this.index >= this.current.length) {
      [this.current, this.queued, this.index] = [this.queued, [], 0];
      this.backlog.emptied();
    }
    if (this.current.length > 0) return { value: this.current[this.index]! };
    if (this.endWaits && !this.stopped) this.host.run(() => this.next.end());
    this.endWaits = false;
    return undefined;
  }

  start(): void {
    this.onValue();
  }

  record(value: T): void {
    if (this.queued.push(value) === 1) this.onValue();
    this.backlog.grewTo(this.queued.length);
  }

  watermark(): void {}

  signal(): void {}

  end(): void {
    this.endWaits = true;
    this.onValue();
  }

  save(): T[] {
    return this.current.slice(this.index).concat(this.queued);
  }

  restore(values: T[]): void {
    this.queued = values;
  }

  inspect(): StageStatus {
    return { entries: this.current.length - this.index + this.queued.length };
  }
}
