import { invalid } from '../errors/settings.js';
import { warn } from '../errors/warnings.js';
import type { Host } from '../stream/stage.js';
import type { TimeSettings } from './time-settings.js';
import { badTimestamp } from './timestamp.js';

/** As milliseconds this is the year 5138; as microseconds, 1973. */
const MICROSECONDS = 1e14;

/** Decides whether a timestamp may enter, and warns of one in the wrong unit. */
export class TimestampGuard<T> {
  /** A finite timestamp below this is in no wrong unit that has not been reported. The first always gets a look. */
  trustedBelow = -Infinity;
  rejected = 0;

  constructor(
    private readonly settings: Pick<TimeSettings<T>, 'maxAhead' | 'onRejected'>,
    private readonly host: Host,
  ) {}

  /** @param timestamp `time`, floored. */
  admits(value: T, time: unknown, timestamp: number): boolean {
    const { name, clock } = this.host;
    const { maxAhead } = this.settings;
    if (!Number.isFinite(timestamp)) return this.reject(value, badTimestamp(name, time));
    if (timestamp >= this.trustedBelow) this.checkUnit(timestamp);
    if (maxAhead === undefined || timestamp <= clock.now() + maxAhead) return true;
    const advice = `That is more than maxAhead (${maxAhead}ms) ahead of the clock. Take it with onRejected.`;
    return this.reject(value, invalid(name, 'the timestamp', time, advice));
  }

  private checkUnit(timestamp: number): void {
    this.trustedBelow = MICROSECONDS;
    // So only the first can look like seconds: a test whose time starts at 0 gets to the same numbers in twelve days.
    if (timestamp < 6e8 || (timestamp >= 4.2e9 && timestamp < MICROSECONDS)) return;
    this.trustedBelow = Infinity;
    const [unit, fix] =
      timestamp < MICROSECONDS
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
