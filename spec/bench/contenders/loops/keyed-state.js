import { Nexmark, Ride, Side } from '../../events/streams.js';
import { DueQueue } from '../due-queue.js';

/** A key's open sessions are a list, latest first. A session that has grown is queued again only when it comes up. */
class Sessions {
  latest = new Map();
  queue = new DueQueue();

  constructor(gap, digest) {
    this.gap = gap;
    this.digest = digest;
  }

  add(key, time, value) {
    let later;
    let session = this.latest.get(key);
    while (session !== undefined && session.start > time + this.gap) {
      later = session;
      session = session.earlier;
    }
    if (session === undefined || session.end < time) {
      const opened = { key, start: time, end: time + this.gap, sum: value, merged: false, earlier: session };
      if (later === undefined) this.latest.set(key, opened);
      else later.earlier = opened;
      this.queue.push(opened.end, opened);
      return;
    }
    session.sum += value;
    session.end = Math.max(session.end, time + this.gap);
    if (time >= session.start) return;
    session.start = time;
    const { earlier } = session;
    if (earlier === undefined || earlier.end < time) return;
    earlier.merged = true;
    session.start = Math.min(time, earlier.start);
    session.sum += earlier.sum;
    session.earlier = earlier.earlier;
  }

  close(until) {
    while (this.queue.hasDue(until)) {
      const session = this.queue.pop();
      if (session.merged) continue;
      if (session.end > until) this.queue.push(session.end, session);
      else this.fire(session);
    }
  }

  fire(session) {
    this.digest.add(session.key, session.end, session.sum);
    let later = this.latest.get(session.key);
    if (later !== session) {
      while (later.earlier !== session) later = later.earlier;
      later.earlier = session.earlier;
    } else if (session.earlier === undefined) {
      this.latest.delete(session.key);
    } else {
      this.latest.set(session.key, session.earlier);
    }
  }
}

export function sessionSum(events, { gap, bound }, digest) {
  const sessions = new Sessions(gap, digest);
  for (let index = 0; index < events.length; index++) {
    const { time, key, value } = events[index];
    sessions.add(key, time, value);
    sessions.close(time - bound);
  }
  sessions.close(Infinity);
}

export function bidSessions(events, { gap, bound }, digest) {
  const sessions = new Sessions(gap, digest);
  for (let index = 0; index < events.length; index++) {
    const { time, kind, user } = events[index];
    if (kind !== Nexmark.bid) continue;
    sessions.add(user, time, 1);
    sessions.close(time - bound);
  }
  sessions.close(Infinity);
}

export function longRides(events, { limit, bound }, digest) {
  const waiting = new Map();
  const timers = new DueQueue();
  const expire = (until) => {
    while (timers.hasDue(until)) {
      const { key, kind } = timers.pop();
      if (waiting.delete(key) && kind === Ride.start) digest.add(key, 0, 0);
    }
  };
  for (let index = 0; index < events.length; index++) {
    const event = events[index];
    const first = waiting.get(event.key);
    if (first === undefined) {
      waiting.set(event.key, event);
      timers.push(event.time + limit, event);
    } else {
      waiting.delete(event.key);
      if (Math.abs(event.time - first.time) > limit) digest.add(event.key, 0, 0);
    }
    expire(event.time - bound - 1);
  }
  expire(Infinity);
}

/** It prunes a key's rows only when that key comes again, which is enough for a fixed set of keys. */
export function intervalJoin(events, { within, bound }, digest) {
  const byKey = new Map();
  for (let index = 0; index < events.length; index++) {
    const event = events[index];
    let rows = byKey.get(event.key);
    if (rows === undefined) byKey.set(event.key, (rows = []));
    let kept = 0;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      if (row.time + (row.kind === Side.left ? within : 0) < event.time - bound) continue;
      rows[kept++] = row;
      if (row.kind === event.kind) continue;
      const left = row.kind === Side.left ? row : event;
      const right = left === row ? event : row;
      if (left.time <= right.time && right.time <= left.time + within) digest.add(left.key, left.time, right.value);
    }
    rows[kept++] = event;
    while (rows.length > kept) rows.pop();
  }
}
