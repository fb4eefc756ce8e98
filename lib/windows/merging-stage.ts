import { Heap, type HeapEntry } from '../collections/heap.js';
import { Timeline } from '../collections/timeline.js';
import { KeyMap } from '../keys/key-map.js';
import { checkWindow } from './assigner.js';
import { PaneStage } from './pane-stage.js';
import { Pane } from './pane.js';
import type { TimeWindow } from './time-window.js';

/** Its `time` may be earlier than it is due: a session grows with most records, but is moved only when that comes up. */
class Session<K> extends Pane<K> implements HeapEntry {
  time = -Infinity;
  order = 0;
  index = -1;
}

const startOf = ({ window }: Pane<unknown>): number => window.start;

/** Runs windows that merge where they overlap or touch. No two sessions of a key do. */
export class MergingStage<T, K> extends PaneStage<T, K> {
  private readonly keys = new KeyMap<K, Timeline<Session<K>>>(this.host.name);
  private readonly agenda = new Heap<Session<K>>();

  record(value: T, timestamp: number, key: K): void {
    const window = this.settings.assigner.assign(value, timestamp)[0]!;
    checkWindow(this.host.name, window, timestamp);
    const sessions = this.keys.get(key);
    const last = sessions?.at(window.end);
    // Lateness is judged after merging: a record that touches a live session is part of it.
    if (last && last.window.end >= window.start) this.add(this.merge(sessions!, last, window), value, timestamp);
    else if (this.isClosed(window)) this.reject(value, timestamp, key);
    else this.add(this.open(key, window), value, timestamp);
  }

  protected advanceWindows(watermark: number): number {
    for (let session; (session = this.firstDue(watermark));) {
      const { time, window } = session;
      this.approach(time);
      if (!this.triggers && time === window.end - 1) this.fire(session, time);
      const closingTime = window.end - 1 + this.settings.lateness;
      if (time < closingTime) this.reschedule(session, closingTime);
      else this.closeSession(session);
    }
    return this.agenda.first?.time ?? Infinity;
  }

  protected panes(): Iterable<Pane<K>> {
    return this.agenda.entries.slice().sort((a, b) => a.order - b.order);
  }

  protected open(key: K, { start, end }: TimeWindow): Pane<K> {
    const session = new Session(key, { start, end }, this.collector.create());
    let sessions = this.keys.get(key);
    if (!sessions) this.keys.set(key, (sessions = new Timeline<Session<K>>(startOf)));
    sessions.insert(session);
    session.time = this.dueTime(session.window);
    this.agenda.add(session);
    this.due = Math.min(this.due, session.time);
    return session;
  }

  protected nextWindow(): number {
    return this.firstDue(Infinity)?.time ?? Infinity;
  }

  /** Makes one session of a window and all that it touches, of which `last` starts last. */
  private merge(sessions: Timeline<Session<K>>, last: Session<K>, window: TimeWindow): Session<K> {
    if (window.start >= last.window.start && window.end <= last.window.end) return last;
    const merged = [last];
    let first = last;
    while (window.start < first.window.start) {
      const earlier = sessions.at(first.window.start - 1);
      if (!earlier || earlier.window.end < window.start) break;
      merged.push((first = earlier));
    }
    merged.reverse();
    for (let index = 1; index < merged.length; index++) this.absorb(sessions, first, merged[index]!);
    first.window = { start: Math.min(window.start, first.window.start), end: Math.max(window.end, last.window.end) };
    // A session that had fired, and was waiting to close, may now have to fire again before that.
    const time = this.dueTime(first.window);
    if (time < first.time) this.reschedule(first, time);
    this.triggers?.onMerge(first, merged);
    return first;
  }

  private absorb(sessions: Timeline<Session<K>>, into: Session<K>, other: Session<K>): void {
    into.contents = this.collector.merge!(into.contents, other.contents);
    into.latest = other.latest;
    sessions.removeAt(other.window.start);
    this.agenda.remove(other);
  }

  /** The session that is due first, if that is at or before `limit`. */
  private firstDue(limit: number): Session<K> | undefined {
    for (let session; (session = this.agenda.first) && session.time <= limit;) {
      const time = this.dueTime(session.window);
      if (time <= session.time) return session;
      this.reschedule(session, time);
    }
    return undefined;
  }

  private reschedule(session: Session<K>, time: number): void {
    session.time = time;
    this.agenda.moved(session);
    this.due = Math.min(this.due, time);
  }

  private closeSession(session: Session<K>): void {
    this.close(session);
    this.agenda.remove(session);
    const sessions = this.keys.get(session.key)!;
    if (sessions.size === 1) this.keys.delete(session.key);
    else sessions.removeAt(session.window.start);
  }
}
