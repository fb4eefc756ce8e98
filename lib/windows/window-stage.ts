import { LateRecords } from '../stream/late.js';
import { emitAll } from '../stream/results.js';
import { Relay, type Host, type Sink } from '../stream/stage.js';
import type { TimeWindow, Timing } from './time-window.js';
import type { WindowSettings } from './window-settings.js';

/** What all window stages share: the watermark on its way through, and a result on its way out. */
export abstract class WindowStage<T, K> extends Relay<T, K, unknown> {
  protected sent = -Infinity;
  /** No lower watermark has anything to do. */
  protected due = Infinity;
  protected readonly late: LateRecords<T, K>;
  /** The last watermark that had something to do. It is ahead of `sent` while it does it. */
  private reached = -Infinity;

  constructor(
    protected readonly settings: WindowSettings<T, K>,
    next: Sink<unknown, K>,
    protected readonly host: Host,
  ) {
    super(next);
    this.late = new LateRecords(host.name, settings.onLate);
  }

  /** The watermark that triggers and process functions see. */
  get current(): number {
    return Math.max(this.sent, this.reached);
  }

  override watermark(timestamp: number): void {
    const watermark = timestamp - this.settings.delay;
    if (watermark >= this.due) this.advance((this.reached = watermark));
    this.next.watermark((this.sent = watermark));
  }

  override end(): void {
    this.advance((this.reached = Infinity));
    this.next.end();
  }

  /** Fires and closes what is due at or before `watermark`, in order of time, and sets `due`. */
  protected abstract advance(watermark: number): void;

  protected emit(key: K, window: TimeWindow, value: unknown, timing: Timing, timestamp = window.end - 1): void {
    const { process } = this.settings;
    if (typeof process !== 'function') return this.next.record({ key, window, value, timing }, timestamp, key);
    const results = process(value as never, { key, window, timing, watermark: this.current });
    emitAll(this.host.name, results, timestamp, key, this.next);
  }
}
