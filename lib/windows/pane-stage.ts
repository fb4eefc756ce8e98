import type { Aggregator } from '../aggregators/aggregator.js';
import { listOf } from '../aggregators/list.js';
import { invalid } from '../errors/settings.js';
import type { Host, Sink, StageStatus } from '../stream/stage.js';
import { raised } from '../time/timestamp.js';
import type { EvictorLogic, Stamped } from './evictor.js';
import type { Pane } from './pane.js';
import { ProcessState } from './process-state.js';
import { restorePanes, savePanes, type SavedPanes } from './saved-panes.js';
import type { TimeWindow, Timing } from './time-window.js';
import { TriggerRunner, type Triggered } from './trigger-runner.js';
import type { TriggerAction } from './trigger.js';
import type { WindowSettings } from './window-settings.js';
import { WindowStage } from './window-stage.js';

interface SavedPaneStage<K> extends SavedPanes<K> {
  readonly watermark: number;
  readonly highest: number;
}

/** The life of a pane: it is filled, fired, evicted from, purged and closed. Subclasses find panes, and keep time. */
export abstract class PaneStage<T, K> extends WindowStage<T, K> implements Triggered<K> {
  /** Makes and fills the contents of panes. An evictor needs the records themselves. */
  protected readonly collector: Aggregator<unknown, unknown, unknown>;
  protected readonly triggers: TriggerRunner<T, K> | undefined;
  protected readonly state: ProcessState<K> | undefined;
  private readonly evictor: EvictorLogic<T> | undefined;
  /** The highest timestamp that has been through `add`. */
  protected highest = -Infinity;

  constructor(settings: WindowSettings<T, K>, next: Sink<unknown, K>, host: Host) {
    super(settings, next, host);
    const {
      assigner,
      aggregator,
      lateness,
      process,
      trigger = assigner.trigger,
      evictor = assigner.evictor,
    } = settings;
    this.evictor = evictor;
    this.collector = evictor ? listOf() : aggregator;
    this.triggers = trigger && new TriggerRunner(trigger, lateness, this, host);
    this.state = typeof process === 'object' ? new ProcessState(host.name, process, next) : undefined;
    this.lookAgainAt(Infinity);
  }

  start(): void {
    this.triggers?.timers.start();
  }

  beforeTimer(time: number): void {
    this.state?.expire(time - 1);
  }

  act(pane: Pane<K>, action: TriggerAction, time?: number): void {
    if (pane.filled && (action === 'fire' || action === 'fireAndPurge')) this.fire(pane, time);
    if (action === 'purge' || action === 'fireAndPurge') {
      pane.contents = this.collector.create();
      pane.filled = false;
      pane.latest = undefined;
    }
  }

  save(): SavedPaneStage<K> {
    const panes = savePanes([...this.panes()], this.triggers?.timers, this.state);
    return { watermark: this.sent, highest: this.highest, ...panes };
  }

  restore(saved: SavedPaneStage<K>): void {
    this.sent = saved.watermark;
    this.highest = saved.highest;
    restorePanes(saved, (key, window) => this.open(key, window), this.triggers?.timers, this.state);
  }

  inspect(): StageStatus {
    const keys = Array.from(this.panes(), ({ key }) => key);
    const nextDue = Math.min(this.nextWindow(), this.triggers?.timers.nextDue ?? Infinity);
    return {
      watermark: this.sent,
      nextDue: nextDue < Infinity ? nextDue + this.settings.delay : undefined,
      keys: [...keys, ...(this.state?.ofKeys.owners() ?? [])],
      windows: keys.length,
      timers: this.triggers?.timers.size ?? 0,
      entries: this.state ? this.state.ofKeys.size + this.state.ofPanes.size : 0,
      late: this.late.count,
    };
  }

  protected advance(watermark: number): void {
    const due = this.advanceWindows(watermark);
    this.triggers?.timers.advance(watermark, this.highest);
    this.state?.expire(watermark);
    this.lookAgainAt(due);
  }

  /** Fires and closes the windows that are due, and returns when the next is. */
  protected abstract advanceWindows(watermark: number): number;

  /** In an order that opening them in turn keeps. */
  protected abstract panes(): Iterable<Pane<K>>;

  /** Makes a pane that does not exist yet. */
  protected abstract open(key: K, window: TimeWindow): Pane<K>;

  /** When the next window is due. */
  protected abstract nextWindow(): number;

  /** When a window must next be looked at: to fire it, or else to close it. */
  protected dueTime({ end }: TimeWindow): number {
    return this.triggers || end - 1 <= this.sent ? end - 1 + this.settings.lateness : end - 1;
  }

  protected isClosed({ end }: TimeWindow): boolean {
    return end - 1 + this.settings.lateness <= this.sent;
  }

  protected add(pane: Pane<K>, value: T, timestamp: number): void {
    const { evictor } = this;
    pane.contents = this.collector.add(pane.contents, evictor ? { value, timestamp } : value);
    pane.filled = true;
    if (timestamp > this.highest) this.highest = timestamp;
    if (pane.window.end === Infinity || this.settings.assigner.emptyFor) {
      pane.latest = Math.max(pane.latest ?? timestamp, timestamp);
    }
    if (this.triggers) this.triggers.onRecord(pane, value, timestamp);
    else if (pane.window.end - 1 <= this.sent) this.fire(pane);
  }

  /** For a record that no window took. One that falls between two windows in good time is not late. */
  protected reject(value: T, timestamp: number, key: K): void {
    if (timestamp + this.settings.lateness <= this.sent) this.late.add(value, timestamp, key, this.sent);
  }

  /** Fires the trigger's timers, and frees the state, that are due before a window that is due at `time`. */
  protected approach(time: number): void {
    this.triggers?.timers.advance(time - 1, this.highest);
    this.beforeTimer(time);
  }

  protected close(pane: Pane<K>): void {
    this.triggers?.onClose(pane);
    this.state?.ofPanes.clear(pane);
  }

  /** @param time The event time that the firing is for, if it is for one. */
  protected fire(pane: Pane<K>, time?: number): void {
    const { evictor } = this;
    const { aggregator } = this.settings;
    if (!evictor) return this.emitPane(pane, pane.contents, time);
    if (!evictor.after) this.evict(pane);
    const records = pane.contents as Stamped<T>[];
    const accumulator = records.reduce((total, { value }) => aggregator.add(total, value), aggregator.create());
    if (records.length > 0 || !aggregator.needsValue) this.emitPane(pane, accumulator, time);
    if (evictor.after) this.evict(pane);
  }

  /** Timers and expiries can be set at any time, so a stage that may have them looks at every watermark. */
  private lookAgainAt(time: number): void {
    this.due = (this.triggers ?? this.state) ? -Infinity : time;
  }

  private evict(pane: Pane<K>): void {
    const kept = this.evictor!.keep(pane.contents as Stamped<T>[], pane.window);
    if (!Array.isArray(kept))
      throw invalid(this.host.name, "the evictor's result", kept, 'Return the records to keep.');
    pane.contents = kept.slice();
    pane.filled = kept.length > 0;
  }

  private emitPane(pane: Pane<K>, accumulator: unknown, time = -Infinity): void {
    const { key, window, latest } = pane;
    const { aggregator, assigner } = this.settings;
    const last = window.end - 1;
    // A count window ends when its trigger says so.
    let timing: Timing = time === last || assigner.trigger ? 'onTime' : 'early';
    if (last <= this.sent || last < time) timing = 'late';
    const timestamp = last < Infinity ? last : raised(latest!, this.sent);
    const result = aggregator.result(accumulator);
    if (this.state)
      this.state.run(pane, result, { key, window, timing, watermark: this.current }, timestamp, this.sent);
    else this.emit(key, window, result, timing, timestamp);
  }
}
