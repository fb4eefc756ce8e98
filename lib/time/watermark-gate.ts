import type { Signal } from '../stream/element.js';
import type { Sink } from '../stream/stage.js';
import type { Clock } from './clock.js';
import type { Period } from './period.js';
import { Stopwatch } from './stopwatch.js';

/** How often event time moves while it follows the clock. */
const TICK = 100;

/** Lets watermarks out by the clock: once in each period, and onwards in silence after `advanceAfter`. */
export class WatermarkGate {
  sent = -Infinity;
  /** The highest watermark that the records have given. */
  earned = -Infinity;
  private period: Period | undefined;
  private readonly stopwatch: Stopwatch;
  /** The watermark that went out last before this silence, and the stopwatch's reading when it began. */
  private beforeSilence = -Infinity;
  private silentSince = 0;
  /** The wall time of this silence that the stopwatch has left out. */
  private overslept = 0;

  /** @param fallback Where event time starts to follow the clock from, when no watermark has been earned yet. */
  constructor(
    private readonly next: Sink<never, never>,
    private readonly clock: Clock,
    private readonly periodOn: ((clock: Clock) => Period) | undefined,
    private readonly advanceAfter: number | undefined,
    private readonly fallback: () => number,
  ) {
    this.stopwatch = new Stopwatch(clock);
  }

  start(): void {
    this.period = this.periodOn?.(this.clock);
    if (this.earned > this.sent) this.hold();
    this.resume();
  }

  watermark(timestamp: number): void {
    if (timestamp <= this.earned) return;
    this.earned = timestamp;
    this.hold();
  }

  signal(signal: Signal): void {
    if (signal.type === 'idle') this.send(this.earned);
    this.next.signal(signal);
  }

  /** A record has come, and the silence starts again. */
  heard(): void {
    if (this.advanceAfter === undefined) return;
    this.beforeSilence = this.sent;
    this.silentSince = this.stopwatch.read();
    this.overslept = 0;
    if (!this.stopwatch.running) this.wait(0);
  }

  pause(): void {
    this.stopwatch.stop();
  }

  resume(): void {
    if (Math.max(this.earned, this.sent, this.fallback()) > -Infinity) this.heard();
  }

  /** The input has ended, though the rest of the pipeline may go on. */
  close(): void {
    this.stopwatch.stop();
    this.period?.cancel();
  }

  private hold(): void {
    if (this.period) this.period.atEnd(() => this.send(this.earned));
    else this.send(this.earned);
  }

  private wait(silence: number): void {
    const advanceAfter = this.advanceAfter!;
    const step = silence < advanceAfter ? Math.min(advanceAfter - silence, Math.ceil(advanceAfter / 4)) : TICK;
    const delay = Math.min(step, advanceAfter);
    this.stopwatch.runFor(delay, (overdue) => {
      const silence = this.stopwatch.read() - this.silentSince;
      if (silence >= advanceAfter) {
        const from = Math.max(this.beforeSilence, this.earned);
        this.send(Math.floor((from > -Infinity ? from : this.fallback()) + silence + this.overslept));
      }
      // Time spent blocked or asleep counts only from the next tick on, when waiting records have had their turn.
      if (silence >= delay) this.overslept += overdue;
      this.wait(silence);
    });
  }

  private send(timestamp: number): void {
    if (timestamp > this.sent) this.next.watermark((this.sent = timestamp));
  }
}
