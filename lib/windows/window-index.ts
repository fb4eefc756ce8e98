import type { HeapEntry } from '../collections/heap.js';
import { KeyMap } from '../keys/key-map.js';
import type { Pane } from './pane.js';
import type { TimeWindow } from './time-window.js';

/** One window, with a pane for each key. `time` is when it is next due. */
export interface LiveWindow<K> extends HeapEntry {
  readonly window: TimeWindow;
  readonly panes: KeyMap<K, Pane<K>>;
}

/** The live windows of a stage, by their bounds. */
export class WindowIndex<K> {
  /** By end. A window that shares its end with an older one, as only a user's assigner can give, is under both bounds. */
  private readonly index: KeyMap<number | string, LiveWindow<K>>;

  constructor(private readonly owner: string) {
    this.index = new KeyMap(owner);
  }

  find({ start, end }: TimeWindow): LiveWindow<K> | undefined {
    const live = this.index.get(end);
    return live?.window.start === start ? live : this.index.get(`${start} ${end}`);
  }

  open({ start, end }: TimeWindow, time: number): LiveWindow<K> {
    const live = { window: { start, end }, panes: new KeyMap<K, Pane<K>>(this.owner), time, order: 0, index: -1 };
    this.index.set(this.index.get(end) ? `${start} ${end}` : end, live);
    return live;
  }

  close(live: LiveWindow<K>): void {
    const { start, end } = live.window;
    this.index.delete(this.index.get(end) === live ? end : `${start} ${end}`);
  }

  /** In order of opening. */
  *panes(): Iterable<Pane<K>> {
    for (const { panes } of this.index.entries.values()) yield* panes.entries.values();
  }
}
