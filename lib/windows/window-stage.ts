import { StateSet } from '../state/state-set.js';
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
  protected readonly state: StateSet<K>;
  /** Its owners are panes. */
  protected readonly windowState: StateSet<object | undefined>;
  private readonly delay: number;
  /** Timers and expiries are not counted in `due`, so a stage that may have them looks at every watermark. */
  private readonly watchful: boolean;
  /** The last watermark that had something to do. It is ahead of `sent` while it does it. */
  private reached = -Infinity;

  constructor(
    protected readonly settings: WindowSettings<T, K>,
    next: Sink<unknown, K>,
    protected readonly host: Host,
  ) {
    super(next);
    this.late = new LateRecords(host.name, settings.onLate);
    this.state = new StateSet(host.name, settings.state);
    this.windowState = new StateSet(host.name, settings.windowState);
    this.delay = settings.delay;
    this.watchful = Boolean(settings.trigger ?? settings.state ?? settings.windowState);
  }

  /** The watermark that triggers and process functions see. */
  get current(): number {
    return Math.max(this.sent, this.reached);
  }

  override watermark(timestamp: number): void {
    const watermark = timestamp - this.delay;
    if (watermark >= this.due || this.watchful) this.reach(watermark);
    this.next.watermark((this.sent = watermark));
  }

  override end(): void {
    this.reach(Infinity);
    this.next.end();
  }

  /** Fires and closes what is due at or before `watermark`, in order of time, and sets `due`. */
  protected abstract advance(watermark: number): void;

  protected expireState(time: number): void {
    if (!this.watchful) return;
    this.state.expire(time);
    this.windowState.expire(time);
  }

  protected emit(key: K, window: TimeWindow, value: unknown, timing: Timing, timestamp: number, pane?: object): void {
    const { process } = this.settings;
    if (!process) return this.next.record({ key, window, value, timing }, timestamp, key);
    const { current: watermark, state, windowState } = this;
    const context = { key, window, timing, watermark, state: state.handles, windowState: windowState.handles };
    state.enter(key, Math.max(timestamp, this.sent));
    windowState.enter(pane, state.time);
    emitAll(this.host.name, process(value, context as never), timestamp, key, this.next);
    state.leave();
    windowState.leave();
  }

  private reach(watermark: number): void {
    this.reached = watermark;
    this.advance(watermark);
    this.expireState(watermark);
  }
}
