import { Heap } from '../collections/heap.js';
import { invalid } from '../errors/settings.js';
import { checkWindow, MAX_WINDOWS_PER_RECORD, type WindowAssigner } from './assigner.js';
import { EmptyWindows } from './empty-windows.js';
import { PaneStage } from './pane-stage.js';
import { Pane } from './pane.js';
import type { TimeWindow } from './time-window.js';
import { WindowIndex, type LiveWindow } from './window-index.js';

/** The general stage for windows that never merge. State is kept by window and then by key, so that a key needs no timer. */
export class AlignedStage<T, K> extends PaneStage<T, K> {
  private readonly assigner = this.settings.assigner as WindowAssigner<T>;
  private readonly index = new WindowIndex<K>(this.host.name);
  /** The windows that may yet give a result. */
  private readonly waiting = new Heap<LiveWindow<K>>();
  /** The windows that have fired, and stay open only for late records. */
  private readonly lingering = new Heap<LiveWindow<K>>();
  private readonly empties = this.assigner.emptyFor && new EmptyWindows(this.host.name, this.assigner.emptyFor);

  record(value: T, timestamp: number, key: K): void {
    const { name } = this.host;
    const windows = this.assigner.assign(value, timestamp);
    if (!(windows?.length <= MAX_WINDOWS_PER_RECORD)) {
      throw invalid(
        name,
        "the assigner's result",
        windows,
        `Give an array of up to ${MAX_WINDOWS_PER_RECORD} windows.`,
      );
    }
    let taken = false;
    for (const window of windows) {
      checkWindow(name, window, timestamp);
      if (this.isClosed(window)) continue;
      taken = true;
      const live = this.liveWindow(window);
      this.add(live.panes.get(key) ?? this.addPane(live, key), value, timestamp);
      if (this.empties && window.end - 1 <= this.sent) this.fillAfterLate(key, timestamp, window, this.empties);
    }
    if (!taken) this.reject(value, timestamp, key);
  }

  protected advanceWindows(watermark: number): number {
    const { waiting, lingering, triggers } = this;
    for (let live; (live = waiting.first) && live.time <= watermark;) {
      waiting.remove(live);
      this.approach(live.time);
      if (triggers) this.closeWindow(live);
      else this.fireWindow(live, watermark);
    }
    for (let live; (live = lingering.first) && live.time <= watermark;) {
      lingering.remove(live);
      this.closeWindow(live);
    }
    return Math.min(this.nextWindow(), lingering.first?.time ?? Infinity);
  }

  protected panes(): Iterable<Pane<K>> {
    return this.index.panes();
  }

  protected open(key: K, window: TimeWindow): Pane<K> {
    return this.addPane(this.liveWindow(window), key);
  }

  protected nextWindow(): number {
    return this.waiting.first?.time ?? Infinity;
  }

  private liveWindow(window: TimeWindow): LiveWindow<K> {
    let live = this.index.find(window);
    if (!live) {
      live = this.index.open(window, this.dueTime(window));
      (this.triggers || window.end - 1 > this.sent ? this.waiting : this.lingering).add(live);
      this.due = Math.min(this.due, live.time);
    }
    return live;
  }

  private addPane({ window, panes }: LiveWindow<K>, key: K): Pane<K> {
    const pane = new Pane(key, window, this.collector.create());
    panes.set(key, pane);
    return pane;
  }

  private fireWindow(live: LiveWindow<K>, watermark: number): void {
    // The end of the input adds no empty window after the last record.
    const horizon = watermark < Infinity ? watermark : this.highest;
    for (const pane of live.panes.entries.values()) {
      if (pane.filled || live.window.start <= horizon) this.fire(pane, live.time);
    }
    if (this.empties) this.fillNext(live, horizon, this.empties);
    if (this.settings.lateness === 0) return this.closeWindow(live);
    live.time += this.settings.lateness;
    this.lingering.add(live);
  }

  /** Gives the keys of a window that has fired a pane in the next, which fires in its turn if no record comes. */
  private fillNext({ window, panes }: LiveWindow<K>, horizon: number, empties: EmptyWindows): void {
    const next = this.after(window);
    if (this.current === Infinity && next.start > horizon) return;
    const gapEnd = Math.min(horizon, this.nextWindow());
    for (const { key, latest } of panes.entries.values()) {
      if (this.index.find(next)?.panes.get(key) || !empties.fills(key, latest!, window, next, gapEnd)) continue;
      Object.assign(this.open(key, next), { filled: false, latest });
    }
  }

  /** A late record may be its key's first. Filling then starts with the first window that has yet to fire. */
  private fillAfterLate(key: K, timestamp: number, window: TimeWindow, empties: EmptyWindows): void {
    let next = this.after(window);
    while (next.end - 1 <= this.sent) next = this.after((window = next));
    if (this.index.find(next)?.panes.get(key) || !empties.fills(key, timestamp, window, next, this.sent)) return;
    Object.assign(this.open(key, next), { filled: false, latest: timestamp });
  }

  private after(window: TimeWindow): TimeWindow {
    const next = this.assigner.next!(window);
    checkWindow(this.host.name, next, window.end);
    return next;
  }

  private closeWindow(live: LiveWindow<K>): void {
    if (this.triggers ?? this.state) for (const pane of live.panes.entries.values()) this.close(pane);
    this.index.close(live);
  }
}
