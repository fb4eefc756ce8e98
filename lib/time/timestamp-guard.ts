import { invalid } from '../errors/settings.js';
import { warn } from '../errors/warnings.js';
import type { Host } from '../stream/stage.js';
import type { TimeSettings } from './time-settings.js';
import { badTimestamp } from './timestamp.js';

/** As milliseconds this is the year 5138; as microseconds, 1973. */
const MICROSECONDS = 1e14;

/** Decides whether a timestamp may enter, and warns of one in the wrong unit. */
export class TimestampGuard<T> {
  /** A timestamp strictly between these needs no closer look. */
  low = Infinity;
  high = MICROSECONDS;
  rejected = 0;
  private first = true;

  constructor(
    private readonly settings: Pick<TimeSettings<T>, 'maxAhead' | 'onRejected'>,
    private readonly host: Host,
  ) {}

  /** @param timestamp `time`, floored. */
  admits(value: T, time: unknown, timestamp: number): boolean {
    const { name, clock } = this.host;
    const { maxAhead } = this.settings;
    if (!Number.isFinite(timestamp)) return this.reject(value, badTimestamp(name, time));
    this.checkUnit(timestamp);
    if (maxAhead === undefined) {
      this.low = -Infinity;
    } else if (timestamp > clock.now() + maxAhead) {
      const advice = `That is more than maxAhead (${maxAhead}ms) ahead of the clock. Take it with onRejected.`;
      return this.reject(value, invalid(name, 'the timestamp', time, advice));
    }
    return true;
  }

  private checkUnit(timestamp: number): void {
    // Only the first can look like seconds: a test whose time starts at 0 gets to the same numbers in twelve days.
    const seconds = this.first && timestamp >= 6e8 && timestamp < 4.2e9;
    this.first = false;
    if (!seconds && timestamp < this.high) return;
    this.high = Infinity;
    const [unit, fix] = seconds
      ? ['seconds', 'multiply by 1000']
      : timestamp < MICROSECONDS * 1000
        ? ['microseconds', 'divide by 1000']
        : ['nanoseconds', 'divide by 1e6'];
    warn(this.host.name, 'timestamp-unit', `the timestamp ${timestamp} looks like ${unit}. For milliseconds, ${fix}.`);
  }

  private reject(value: T, error: Error): false {
    if (!this.settings.onRejected) throw error;
    this.rejected++;
    this.settings.onRejected(value, error.message);
    return false;
  }
}
