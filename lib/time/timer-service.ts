import { inOrder } from '../collections/heap.js';
import { invalid } from '../errors/settings.js';
import type { Host } from '../stream/stage.js';
import { Alarm } from './clock.js';
import { TimerQueue, type Timer } from './timer-queue.js';
import { toTimeBound, type EventTime } from './timestamp.js';

/** Which time a timer waits for: the watermark, or the clock. */
export type TimeDomain = 'event' | 'processing';

export type SavedTimer<Owner> = readonly [owner: Owner, time: number, domain: TimeDomain, timestamp: number];

/** How many timers may be set and fire in turn without time moving forward. */
const MAX_REPEATS = 100_000;

/** The timers of one stage, in event time and on the clock. */
export class TimerService<Owner> {
  readonly event: TimerQueue<Owner>;
  readonly processing: TimerQueue<Owner>;
  private readonly alarm: Alarm;
  /** While the end of the input is firing timers, none can be set past this. */
  private horizon = Infinity;

  constructor(
    private readonly host: Host,
    private readonly fire: (timer: Timer<Owner>, domain: TimeDomain) => void,
  ) {
    this.event = new TimerQueue(host.name);
    this.processing = new TimerQueue(host.name);
    this.alarm = new Alarm(host.clock, (now) => this.ring(now));
  }

  get size(): number {
    return this.event.heap.entries.length + this.processing.heap.entries.length;
  }

  /** The time of the first event-time timer. */
  get nextDue(): number | undefined {
    return this.event.heap.first?.time;
  }

  set(owner: Owner, at: EventTime, domain: TimeDomain = 'event', timestamp = 0): void {
    const time = this.check(at, domain);
    if (domain === 'event' && time > this.horizon) return;
    this[domain].set(owner, time, timestamp);
    if (domain === 'processing') this.start();
  }

  clear(owner: Owner, at: EventTime, domain: TimeDomain = 'event'): void {
    const time = this.check(at, domain);
    this[domain].clear(owner, time);
    if (domain === 'processing') this.start();
  }

  clearAll(owner: Owner): void {
    this.event.clearAll(owner);
    this.processing.clearAll(owner);
    this.start();
  }

  /** Sets the alarm for the first timer on the clock. */
  start(): void {
    this.alarm.set(this.processing.heap.first?.time ?? Infinity);
  }

  /** Drops the timers on the clock, which must not ring once the input has ended. */
  stop(): void {
    for (const { owner, time } of this.processing.heap.entries.slice()) this.processing.clear(owner, time);
    this.start();
  }

  /**
   * Fires the event-time timers that are due, those that they set included.
   * @param highest At the end of the input, timers can still be set up to this, or up to the last one pending.
   */
  advance(watermark: number, highest: number): void {
    const { heap } = this.event;
    if (watermark === Infinity) {
      this.horizon = heap.entries.reduce((last, { time }) => (time < Infinity ? Math.max(last, time) : last), highest);
    }
    let reached = -Infinity;
    let repeats = 0;
    for (let timer; (timer = heap.first) && timer.time <= watermark;) {
      // Each timer that is pending when time stops moving may fire; much more than that is a timer that sets itself.
      if (timer.time > reached) [reached, repeats] = [timer.time, -2 * heap.entries.length];
      if (++repeats > MAX_REPEATS) {
        throw invalid(this.host.name, 'the time of a timer that keeps setting itself', timer.time, 'Set a later one.');
      }
      this.event.clear(timer.owner, timer.time);
      this.fire(timer, 'event');
    }
    this.horizon = Infinity;
  }

  /** In firing order, which restoring them in turn keeps. */
  save<Name>(nameOf: (owner: Owner) => Name): SavedTimer<Name>[] {
    return (['event', 'processing'] as const).flatMap((domain) =>
      inOrder(this[domain].heap).map(({ owner, time, timestamp }) => [nameOf(owner), time, domain, timestamp] as const),
    );
  }

  restore<Name>(saved: readonly SavedTimer<Name>[], ownerOf: (name: Name) => Owner): void {
    for (const [name, time, domain, timestamp] of saved) this[domain].set(ownerOf(name), time, timestamp);
  }

  private check(at: EventTime, domain: TimeDomain): number {
    const { name } = this.host;
    if (domain !== 'event' && domain !== 'processing') {
      throw invalid(name, "a timer's domain", domain, "Pass 'event' or 'processing'.");
    }
    return toTimeBound(name, at, "a timer's time");
  }

  private ring(now: number): void {
    const { heap } = this.processing;
    // A timer that these set waits for the next ring, so one that sets itself cannot starve the event loop.
    const setBefore = heap.added;
    for (let timer; (timer = heap.first) && timer.time <= now && timer.order < setBefore;) {
      this.processing.clear(timer.owner, timer.time);
      this.fire(timer, 'processing');
    }
    this.start();
  }
}
