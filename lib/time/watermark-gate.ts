import type { Signal } from '../stream/element.js';
import type { Sink } from '../stream/stage.js';
import type { Clock } from './clock.js';
import type { Period } from './period.js';
import { watchSilence, type Silence } from './silence.js';

/** Lets watermarks out by the clock: once in each period, and onwards in silence after `advanceAfter`. */
export class WatermarkGate {
  sent = -Infinity;
  /** The highest watermark that the records have given. */
  earned = -Infinity;
  private period: Period | undefined;
  private readonly silence: Silence | undefined;
  /** The watermark that went out last before this silence. */
  private beforeSilence = -Infinity;
  private paused = false;

  /** @param fallback Where event time starts to follow the clock from, when no watermark has been earned yet. */
  constructor(
    private readonly next: Sink<never, never>,
    private readonly clock: Clock,
    private readonly periodOn: ((clock: Clock) => Period) | undefined,
    advanceAfter: number | undefined,
    private readonly fallback: () => number,
  ) {
    if (!advanceAfter) return;
    this.silence = watchSilence(clock, advanceAfter, (duration) => {
      const from = Math.max(this.beforeSilence, this.earned);
      this.send(Math.floor((from > -Infinity ? from : fallback()) + duration));
    });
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
    this.beforeSilence = this.sent;
    if (!this.paused) this.silence?.start();
  }

  pause(): void {
    this.paused = true;
    this.silence?.stop();
  }

  resume(): void {
    this.paused = false;
    if (Math.max(this.earned, this.sent, this.fallback()) > -Infinity) this.heard();
  }

  /** The input has ended, though the rest of the pipeline may go on. */
  close(): void {
    this.pause();
    this.period?.cancel();
  }

  private hold(): void {
    if (this.period) this.period.atEnd(() => this.send(this.earned));
    else this.send(this.earned);
  }

  private send(timestamp: number): void {
    if (timestamp > this.sent) this.next.watermark((this.sent = timestamp));
  }
}
