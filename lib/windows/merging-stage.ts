import { Heap, type HeapEntry } from '../collections/heap.js';
import { checkWindow } from './assigner.js';
import { PaneStage } from './pane-stage.js';
import { Pane } from './pane.js';
import { SessionIndex } from './session-index.js';
import type { TimeWindow } from './time-window.js';

/** Its `time` may be earlier than it is due: a session grows with most records, but is moved only when that comes up. */
class Session<K> extends Pane<K> implements HeapEntry {
  time = -Infinity;
  order = 0;
  index = -1;
}

/** Runs windows that merge where they overlap or touch. No two sessions of a key do. */
export class MergingStage<T, K> extends PaneStage<T, K> {
  private readonly sessions = new SessionIndex<K, Session<K>>(this.host.name);
  private readonly agenda = new Heap<Session<K>>();

  record(value: T, timestamp: number, key: K): void {
    const window = this.settings.assigner.assign(value, timestamp)[0]!;
    checkWindow(this.host.name, window, timestamp);
    const last = this.sessions.at(key, window.end);
    // Lateness is judged after merging: a record that touches a live session is part of it.
    if (last && last.window.end >= window.start) this.add(this.merge(last, window.start, window.end), value, timestamp);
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
    this.sessions.add(session);
    session.time = this.dueTime(session.window);
    this.agenda.add(session);
    this.due = Math.min(this.due, session.time);
    return session;
  }

  protected nextWindow(): number {
    return this.firstDue(Infinity)?.time ?? Infinity;
  }

  /** Makes one session of a window and all that it touches, of which `last` starts last. */
  private merge(last: Session<K>, start: number, end: number): Session<K> {
    const { window } = last;
    if (start >= window.start) {
      if (end <= window.end) return last;
      // Until a trigger or a result has seen it, a session's window can grow in place.
      if (!this.triggers && window.end - 1 > this.sent) {
        (window as { end: number }).end = end;
        return last;
      }
    }
    const merged = this.touchedBefore(last, start);
    const first = merged[0]!;
    for (let index = 1; index < merged.length; index++) this.absorb(first, merged[index]!);
    first.window = { start: Math.min(start, first.window.start), end: Math.max(end, window.end) };
    // A session that had fired, and was waiting to close, may now have to fire again before that.
    const time = this.dueTime(first.window);
    if (time < first.time) this.reschedule(first, time);
    this.triggers?.onMerge(first, merged);
    return first;
  }

  /** In order of time: the sessions before `last` that a window from `start` touches, and `last` itself. */
  private touchedBefore(last: Session<K>, start: number): Session<K>[] {
    const touched = [last];
    for (let first = last; start < first.window.start;) {
      const earlier = this.sessions.at(last.key, first.window.start - 1);
      if (!earlier || earlier.window.end < start) break;
      touched.push((first = earlier));
    }
    return touched.reverse();
  }

  private absorb(into: Session<K>, other: Session<K>): void {
    into.contents = this.collector.merge!(into.contents, other.contents);
    into.latest = other.latest;
    this.sessions.remove(other);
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
    this.sessions.remove(session);
  }
}
